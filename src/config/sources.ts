import os from 'node:os';
import path from 'node:path';
import { isPresent } from '../base/collections.js';
import { packageFile, version } from '../base/product.js';
import type { FeatureName } from '../protocol/methods.js';
import { stampOf, statOf } from '../workspace/paths.js';
import { digest, Records } from '../workspace/state/records.js';

/** The settings from the command line and the environment. They are plain data, so that a daemon can be given them. */
export interface Overrides {
  config?: string;
  /** From `--server`; empty for `--no-server`. */
  commands?: string[][];
  grammars?: string[];
  fill?: boolean;
  extraFills?: FeatureName[];
  settle?: boolean;
  share?: boolean;
  daemon?: boolean;
  log?: string;
}

export const projectFile = (root: string) => path.join(root, '.lsap.toml');

export function userFile(): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  const base = XDG_CONFIG_HOME ?? (process.platform === 'win32' ? APPDATA : undefined);
  return path.join(base && path.isAbsolute(base) ? base : path.join(os.homedir(), '.config'), 'lsap', 'config.toml');
}

/** Differs whenever a file that the settings come from has changed, or lsap itself has. It reads none of them. */
export function configStamp(root: string, { config }: Overrides): string {
  const files = [
    userFile(),
    projectFile(root),
    config,
    trustRecords().fileOf(trustId(root)),
    packageFile('dist/lsap.js'),
  ];
  return [
    version,
    ...files
      .filter(isPresent)
      .map((file) => statOf(file))
      .map((stat) => stat && stampOf(stat)),
  ].join();
}

/** What the user trusted in one workspace; docs/trust.md describes the format. */
export interface TrustRecord {
  root: string;
  /** The digest of the keys that choose what runs, and of the files that they name. */
  digest: string;
  /** The SHA-256 of each server inside the project, by path. */
  programs: Record<string, string>;
  /** The digest of the project's templates. Version 0.1.0 wrote neither this field nor the next, and ignores both. */
  templates?: string;
  /** The digest of the keys that could hide uses. */
  filters?: string;
}

export const trustRecords = () => new Records<TrustRecord>('trust', 1);
export const trustId = (root: string) => digest(root, 32);
