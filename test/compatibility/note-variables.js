// Preloaded into lsap: appends the name of each environment variable that it asks for to a file.
import fs from 'node:fs';

const { env } = process;
process.env = new Proxy(env, {
  get(_, name) {
    // Copying the environment for a child reads only variables that are set, and the test sets few.
    if (/^(LSAP|XDG)_/.test(String(name))) fs.appendFileSync(env.VARIABLES_FILE, `${name}\n`);
    return env[name];
  },
  set: (_, name, value) => Reflect.set(env, name, value),
});
