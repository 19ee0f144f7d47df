// A server must be told a file's language, also where no grammar ships.
const EXTENSIONS: Record<string, string> = {
  c: 'c h',
  cpp: 'cc cpp cxx hh hpp hxx',
  csharp: 'cs',
  go: 'go',
  java: 'java',
  kotlin: 'kt kts',
  lua: 'lua',
  php: 'php',
  ruby: 'rb',
  rust: 'rs',
  shellscript: 'sh bash',
  clojure: 'clj cljs cljc',
  dart: 'dart',
  elm: 'elm',
  erlang: 'erl hrl',
  fortran: 'f f77 f90 f95 f03 f08 f18 for',
  fsharp: 'fs fsi fsx',
  groovy: 'groovy',
  haskell: 'hs',
  julia: 'jl',
  nim: 'nim',
  nix: 'nix',
  'objective-c': 'm',
  'objective-cpp': 'mm',
  ocaml: 'ml mli',
  perl: 'pl pm',
  powershell: 'ps1 psm1',
  terraform: 'tf',
};

const ids = new Map<string, string>(
  Object.entries(EXTENSIONS).flatMap(([id, list]) =>
    list.split(' ').map((extension) => [`.${extension}`, id] as const),
  ),
);

export const idWithoutGrammar = (extension: string) => ids.get(extension);
