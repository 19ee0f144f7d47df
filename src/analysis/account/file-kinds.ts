import path from 'node:path';

/**
 * How a file that no grammar reads can refer to code.
 * - `binary` and `prose` cannot.
 * - `data` can name a symbol together with its module, as an entry point does.
 * - `code` is everything else, so that an unknown format makes an answer less certain and never wrong.
 */
export type FileKind = 'binary' | 'prose' | 'data' | 'code';

const BY_EXTENSION: Record<Exclude<FileKind, 'code'>, string> = {
  binary: `png jpg jpeg gif webp avif ico icns bmp tif tiff psd pdf woff woff2 ttf otf eot mp3 mp4 mov webm ogg wav flac zip
    gz tgz bz2 xz zst 7z tar jar war whl egg class pyc o a so dll dylib exe bin wasm mo npy npz pkl parquet db sqlite sqlite3`,
  prose: `md markdown rst txt text adoc asciidoc rdoc org tex bib pod 1 po pot log lock lockb sum mod work csv tsv svg map snap
    golden stderr stdout patch diff css css_t scss sass less pem crt key cff`,
  data: 'json jsonc json5 jsonl toml yaml yml ini cfg conf properties env xml plist csproj sln props targets in mk nix bat cmd',
};
const KINDS = new Map(
  Object.entries(BY_EXTENSION).flatMap(([kind, list]) => list.split(/\s+/).map((one) => [`.${one}`, kind as FileKind])),
);
const PROSE_NAME =
  /^(licen[cs]e|copying|notice|authors|contributors|changes|changelog|history|news|readme|todo|codeowners|maintainers|patents)(\b|_)/i;
const DATA_NAME = /^(\.|(gnu)?makefile|justfile|dockerfile|containerfile|procfile|pipfile)/i;

export function kindOfFile(file: string): FileKind {
  const { base, ext } = path.parse(file);
  // With an extension, such a name may be code, as History.vue is.
  const isProse = PROSE_NAME.test(base) && (ext === '' || /^(LICEN[CS]E|COPYING)\b/.test(base));
  return KINDS.get(ext.toLowerCase()) ?? (isProse ? 'prose' : DATA_NAME.test(base) ? 'data' : 'code');
}

export const mayHoldUses = (file: string) => !['prose', 'binary'].includes(kindOfFile(file));

export const isText = (file: string) => kindOfFile(file) !== 'binary';
