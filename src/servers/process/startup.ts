import { profileOfCommand, unknownProfile } from '../catalog/catalog.js';
import type { Profile } from '../catalog/profile.js';

/** One way to start a server, with what configuration says about it. */
export interface Startup {
  command: readonly string[];
  env?: Record<string, string>;
  /** Overrides what the catalog knows. */
  profile?: Partial<Profile>;
  settings?: unknown;
  /** In place of the workspace's root. */
  cwd?: string;
  /** Set for a restricted server. It removes from an editor's settings those that could run the project's code. */
  safeSettings?: (settings: unknown) => unknown;
  /** False once the project has gained files that make another start unsafe. */
  mayStart?: () => boolean;
}

/** What the catalog knows of the server, under what the configuration says. */
export const profileOf = ({ command, profile }: Startup, known = profileOfCommand(command)): Profile => ({
  ...(known ?? unknownProfile(command)),
  ...profile,
});
