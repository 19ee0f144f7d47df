import type { HostRules } from '../language/host.js';
import { writeCells } from './cells.js';
import { Embedding } from './embedding.js';
import { Template, Unbalanced, type Purpose } from './template.js';

/** The code in a host file's text. With `isValid`, each cell or part of a template that is no valid code is left unread. */
export function embed(rules: HostRules, text: string, purpose: Purpose, isValid?: (code: string) => boolean) {
  const embedding = new Embedding(text, isValid);
  if (rules.syntax === 'cells') {
    writeCells(embedding, rules);
    return embedding;
  }
  try {
    new Template(embedding, rules, purpose).write();
    return embedding;
  } catch (error) {
    if (!(error instanceof Unbalanced)) throw error;
    const scripts = new Embedding(text);
    new Template(scripts, rules, 'scripts only').write();
    scripts.rejected.push(...embedding.rejected);
    return scripts;
  }
}
