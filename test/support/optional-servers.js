export const eclipseProject = {
  '.project':
    '<projectDescription><name>shop</name><buildSpec><buildCommand><name>org.eclipse.jdt.core.javabuilder</name></buildCommand></buildSpec><natures><nature>org.eclipse.jdt.core.javanature</nature></natures></projectDescription>',
  '.classpath':
    '<classpath><classpathentry kind="src" path="src"/><classpathentry kind="con" path="org.eclipse.jdt.launching.JRE_CONTAINER"/><classpathentry kind="output" path="bin"/></classpath>',
  '.gitignore': 'bin\n.settings\n',
};

/**
 * Servers that are tested only where they are on PATH. In each project `rate` is declared in `home`, and `caller`
 * gives a file that has an expression on its second line; `call` is one that calls `rate`.
 */
export const optionalServers = {
  jdtls: {
    base: { ...eclipseProject, 'src/Tax.java': 'public class Tax { public static int rate() { return 1; } }\n' },
    home: 'src/Tax.java',
    call: 'Tax.rate()',
    caller: (name, expression) => [
      `src/${name}.java`,
      `public class ${name} {\n  int f() { return ${expression}; }\n}\n`,
    ],
  },
  'lua-language-server': {
    base: { 'tax.lua': 'local M = {}\nfunction M.rate() return 1 end\nreturn M\n' },
    home: 'tax.lua',
    call: 'tax.rate()',
    caller: (name, expression) => [
      `${name}.lua`,
      `local tax = require("tax")\nreturn function() return ${expression} end\n`,
    ],
  },
  dart: {
    base: { 'pubspec.yaml': 'name: shop\nenvironment:\n  sdk: ^3.0.0\n', 'lib/tax.dart': 'int rate() => 1;\n' },
    home: 'lib/tax.dart',
    call: 'rate()',
    caller: (name, expression) => [`lib/${name}.dart`, `import 'tax.dart';\nint f() => ${expression};\n`],
  },
  deno: {
    base: { 'deno.json': '{}', 'tax.ts': 'export function rate() { return 1; }\n' },
    home: 'tax.ts',
    call: 'tax.rate()',
    caller: (name, expression) => [
      `${name}.ts`,
      `import * as tax from './tax.ts';\nexport const f = () => ${expression};\n`,
    ],
  },
  ty: {
    base: { 'tax.py': 'def rate() -> int: return 1\n' },
    home: 'tax.py',
    call: 'tax.rate()',
    caller: (name, expression) => [`${name}.py`, `import tax\ndef f(): return ${expression}\n`],
  },
};
