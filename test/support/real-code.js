import fs from 'node:fs';
import path from 'node:path';
import { fromModules } from './servers.js';

export const DJANGO = '/usr/lib/python3/dist-packages/django';

export const hasDjango = fs.existsSync(DJANGO);

export function copyDjango(root) {
  const isSource = (file) =>
    file.endsWith('.py') || (fs.lstatSync(file).isDirectory() && path.basename(file) !== '__pycache__');
  fs.cpSync(DJANGO, path.join(root, 'django'), { recursive: true, dereference: true, filter: isSource });
  return root;
}

/** rxjs's own configurations refer to files that its package does not ship. */
export function copyRxjs(root) {
  fs.cpSync(fromModules('rxjs/src'), path.join(root, 'src'), {
    recursive: true,
    filter: (file) => !file.endsWith('.json'),
  });
  const compilerOptions = {
    strict: true,
    noEmit: true,
    target: 'es2020',
    module: 'esnext',
    moduleResolution: 'bundler',
    lib: ['esnext', 'dom'],
  };
  fs.writeFileSync(path.join(root, 'tsconfig.json'), JSON.stringify({ compilerOptions, include: ['src'] }));
  return root;
}
