// For `*.both.test.js` files, whose tests run on real servers and without one. Such a file is loaded twice: the fast
// suite runs the backend `none` in process, and the binary suite runs the servers.
import { isFastSuite } from './client.js';
import { fixture, startedOnce } from './fixture.js';
import { need } from './servers.js';

// The binary suite has no use for the source, which takes seconds to load.
const { session } = isFastSuite ? await import('./session.js') : {};

/** The rows of a table that belong to this suite. A row is a backend's name, or a list that has one. */
export const runningHere = (rows) => rows.filter((row) => [row].flat().includes('none') === isFastSuite);

/** As `fixture`, except that the backend `none` is an in-process session. */
export function sessionOn(context, backend, files, options) {
  if ((backend === 'none') !== isFastSuite) throw new Error(`Take the backend ${backend} from runningHere().`);
  return isFastSuite ? session(context, files, options) : fixture(context, backend, files, options);
}

/** As `sessionOn`, but started once for all the tests of a `describe`. Each test calls the result with its context. */
export function sharedSessionOn(backend, files, options) {
  const started = startedOnce((lasting) => sessionOn(lasting, backend, files, options));
  return (context) => {
    need(context, backend);
    return started();
  };
}
