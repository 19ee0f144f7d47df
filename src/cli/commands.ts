import fs from 'node:fs';
import path from 'node:path';
import { cancelled, ConfigError, errorBody, ErrorCode } from '../base/errors.js';
import { spellingAdvice } from '../base/spelling-suggestions.js';
import { version } from '../base/product.js';
import { builtInSpecs, kebab, type Spec } from '../protocol/spec.js';
import { onTermination } from '../session/lifetime.js';
import { rewritePaths } from '../session/request-paths.js';
import { Router, type RouterOptions } from '../session/router.js';
import { canonical, isWithin } from '../workspace/paths.js';
import { findRoot, holdsRepositories } from '../workspace/root.js';
import { generalHelp, operationHelp, outputFlags, requestHelp } from './help.js';
import { commandWordIndex } from './lsp-flags.js';
import { operations } from './operations/operations.js';
import { parseFlags, sharedFlags, UsageError } from './options.js';
import { placeOf } from './place.js';
import { print } from './print.js';
import { startProgress } from './progress.js';
import { flagsOf, normaliseWords, paramsOf } from './request-flags.js';
import type { Additions } from './additions.js';

function requestNamed(word: string, specs: readonly Spec[]): Spec {
  const spec = specs.find(({ name }) => kebab(name) === kebab(word));
  if (spec) return spec;
  const known = [...specs.map(({ name }) => kebab(name)), ...Object.keys(operations), 'serve', 'init'];
  const advice = spellingAdvice(word, known, `To run a server, write: lsap -- ${word}. See lsap --help.`);
  throw new UsageError(`Unknown command ${word}.${advice}`);
}

/** Runs everything but an LSP session. Resolves to the exit status. */
export async function runCommand(words: string[], additions?: Additions): Promise<number> {
  const specs = [...builtInSpecs(), ...(additions?.specs ?? [])];
  const at = commandWordIndex(words);
  const word = words[at];
  if (word === 'init') return (await import('./init/init.js')).runInit(words.toSpliced(at, 1));
  const topic = word === 'help' ? words[at + 1] : undefined;
  if (topic !== undefined && topic !== 'help') return runCommand([topic, '--help'], additions);
  const rest = words.toSpliced(at, 1);
  const operation = word !== undefined && Object.hasOwn(operations, word) ? operations[word] : undefined;
  if (word !== undefined && operation) {
    const { values, positionals } = parseFlags(rest, operation.flags);
    if (values.help) return print(operationHelp(word, operation)).then(() => 0);
    if (operation.usage === '' && positionals.length > 0) throw new UsageError(`lsap ${word} takes no argument.`);
    return operation.run(values, positionals, additions);
  }
  if (word !== undefined && word !== 'serve' && word !== 'help')
    return runRequest(requestNamed(word, specs), rest, additions);
  if (words.includes('--version')) await print(version);
  else if (word || words.includes('--help') || words.includes('-h')) await print(generalHelp(specs));
  else if (words.length === 0) return print(generalHelp(specs), process.stderr).then(() => 2);
  else {
    parseFlags(words, sharedFlags);
    throw new UsageError('Name a request, or a server after --. See lsap --help.');
  }
  return 0;
}

async function runRequest(spec: Spec, words: string[], additions?: Additions): Promise<number> {
  const flags = { ...flagsOf(spec), ...outputFlags, ...sharedFlags };
  const { values, positionals } = parseFlags(normaliseWords(words, flags), flags);
  if (values.help) return print(requestHelp(spec)).then(() => 0);
  const { place, params } = anchored(spec, paramsOf(spec, values, positionals), placeOf(values));
  const wantsJson = values.json === true || (params.format ?? 'markdown') !== 'markdown';
  params.format = wantsJson ? (params.format ?? 'both') : spec.failsWith.length > 0 ? 'both' : 'markdown';
  const router = new Router({ ...place, extraRequests: additions?.requests });
  const controller = new AbortController();
  let interrupted: number | undefined;
  onTermination((status) => {
    interrupted = status;
    controller.abort(cancelled());
  });
  const progress = startProgress();
  try {
    const result = (await router
      .ask(spec, params, { cancellation: controller.signal, progress: progress.update })
      .finally(progress.stop)) as Record<string, unknown> & { markdown?: string };
    const sessions =
      spec.name === 'status' && !wantsJson ? (await import('./operations/sessions.js')).sessionLines(place) : '';
    await print(wantsJson ? JSON.stringify(result, null, 2) : (result.markdown ?? '') + sessions);
    return Number(spec.failsWith.some((field) => result[field]));
  } catch (error) {
    if (interrupted !== undefined) return interrupted;
    if (error instanceof ConfigError) throw error;
    const body = errorBody(error);
    if (wantsJson) await print(JSON.stringify({ error: body }, null, 2));
    await print(`lsap: ${body.message}`, process.stderr);
    return body.code === ErrorCode.invalidParams ? 2 : 1;
  } finally {
    await router.close();
  }
}

/** A path on a command line is meant from the current folder where it exists there, else from the root. */
function anchored(spec: Spec, given: Record<string, unknown>, place: RouterOptions) {
  const here = canonical(process.cwd());
  let root = place.here === undefined || findRoot(here) ? place.root : undefined;
  const params = rewritePaths(spec, given, here, (absolute, written) => {
    // Outside any project, the named file's own project is the workspace, unless it is one of several here.
    root ??= isWithin(here, absolute) && (!findRoot(absolute) || holdsRepositories(here)) ? here : findRoot(absolute);
    const isAlsoInRoot = root !== undefined && !isWithin(root, absolute) && fs.existsSync(path.resolve(root, written));
    return isAlsoInRoot || root === here ? written : absolute;
  });
  return { params, place: { ...place, root: root ?? here } };
}
