import type { Language } from '../../syntax/language/language.js';
import { moveRulesOf } from './core/rules.js';
import type { MoveStyle } from './core/style.js';
import { dotted } from './dotted/index.js';
import { folders } from './folders/index.js';
import { namespace } from './namespace/index.js';
import { paths } from './paths/index.js';
import { tree } from './tree/index.js';

const styles: Partial<Record<string, MoveStyle>> = { paths, dotted, folders, tree, namespace };

/** Undefined for a language whose code lsap cannot move. */
export function styleOf(language: Language | undefined): MoveStyle | undefined {
  const { modules, sharing = '' } = language?.resolution ?? {};
  return moveRulesOf(language) && styles[modules?.style ?? sharing];
}
