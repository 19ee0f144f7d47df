// Harmless programs that only record that they ran, in a folder outside the project.
import fs from 'node:fs';
import path from 'node:path';
import { findPrograms } from '../../src/base/programs.ts';
import { project } from '../support/fixture.js';
import { writeFiles } from '../support/project.js';

/** The system's own program of this name, and not a version manager's shim. */
export const systemTool = (name) =>
  findPrograms(name, process.env.PATH.split(path.delimiter)).find((file) => !file.includes('/shims/'));

export function markers(context) {
  const folder = project(context);
  return {
    /** A shell script. With `next`, it then becomes that program. */
    sh: (name, next) => `#!/bin/sh\n: > ${folder}/${name}\n${next ? `exec ${next} "$@"` : 'exit 1'}\n`,
    js: (name) => `require('fs').writeFileSync('${folder}/${name}', '');\n`,
    rs: (name) => `fn main() { std::fs::write("${folder}/${name}", "").unwrap(); }\n`,
    py: (name) => `open('${folder}/${name}', 'w').close()\n`,
    /** The markers written since the last call. */
    take() {
      const names = fs.readdirSync(folder).sort();
      for (const name of names) fs.rmSync(`${folder}/${name}`);
      return names;
    },
  };
}

/** As `writeFiles`, but scripts become executable. */
export function writePrograms(root, files) {
  writeFiles(root, files);
  for (const [file, text] of Object.entries(files)) if (text.startsWith('#!')) fs.chmodSync(`${root}/${file}`, 0o755);
  return root;
}
