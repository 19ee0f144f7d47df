import vm from 'node:vm';
import { Failure } from './errors.js';
import { limits } from './limits.js';

let sandbox: { script: vm.Script; context: vm.Context } | undefined;

/** Runs a match with a user's pattern under a time limit. Only `vm`'s timeout can interrupt a regular expression. */
export function withinRegexTime<T>(match: () => T): T {
  sandbox ??= { script: new vm.Script('match()'), context: vm.createContext() };
  sandbox.context.match = match;
  try {
    return sandbox.script.runInContext(sandbox.context, { timeout: limits.regexMilliseconds }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new Failure('too_large', `Matching the pattern took over ${limits.regexMilliseconds / 1000} s. Simplify it.`);
  } finally {
    sandbox.context.match = undefined;
  }
}
