import { log } from '../base/log.js';
import type { RouterOptions } from '../session/router.js';
import { canonical } from '../workspace/paths.js';
import { findRoot } from '../workspace/root.js';
import { readSharedFlags, type Values } from './options.js';

/** The workspace and the options that a command is for. */
export function placeOf(values: Values): RouterOptions {
  const { root, overrides } = readSharedFlags(values);
  const here = canonical(process.cwd());
  return { root: root ?? findRoot(here) ?? here, here: root === undefined ? here : undefined, overrides, warn: log };
}
