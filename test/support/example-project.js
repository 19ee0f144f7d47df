import { split } from 'shlex';
import { expect } from 'vitest';
import { kebab } from '../../src/protocol/spec.js';
import { project } from './fixture.js';
import { contentsOf, filesOf, writeFiles } from './project.js';
import { user, usualServers } from './sessions.js';

/** The project that docs/requests.md shows, and that each request's `example` is written for. */
export const exampleProject = filesOf(`
  //- tax.py
  def rate(region: str) -> float:
      """The tax rate of a region."""
      return 0.2 if region == "eu" else 0.0
  //- cart.py
  from tax import rate


  class Base:
      def total(self) -> float:
          return 0


  class Cart(Base):
      def total(self) -> float:
          """The price of the cart, with tax."""
          return 1 + rate("eu")
  //- shop.py
  from cart import Cart
  from tax import rate


  def checkout(region: str) -> float:
      cart = Cart()
      return cart.total() + rate(region)


  def refund() -> float:
      return -checkout("eu")
  //- test_tax.py
  from tax import rate


  def test_rate():
      assert rate("eu") == 0.2
  //- receipt.ts
  export function receipt(total: number): string {
    return 'You paid ' + totl;
  }
`);

/** Every id is printed as this one, and an example that takes an id is written with it. */
const SAMPLE_ID = '1a2b3c4d';

/** For each kind of id that an example can take, the request whose example returns one. */
const ID_SOURCES = { rename_id: 'renamePreview', undo_id: 'renameExecute' };

/** The request whose example must run first to give this one its id. */
export const idSourceOf = ({ positional }) => ID_SOURCES[positional[0]];

/** Runs each request's example through the command line, on one daemon. Returns what each printed, by name. */
export async function runExamples(context, specs) {
  const root = project(context, exampleProject);
  const { run } = user(context, usualServers);

  async function print(spec, ...flags) {
    const source = specs.find(({ name }) => name === idSourceOf(spec));
    const id = source && JSON.parse(await print(source, '--json'))[spec.positional[0]];
    const words = split(spec.example).map((word) => (word === SAMPLE_ID ? id : word));
    const { stdout, stderr, status } = await run(root, [kebab(spec.name), ...words, ...flags]);
    expect(stderr, spec.name).toBe('');
    expect(status, spec.name).toBeLessThanOrEqual(spec.failsWith.length > 0 ? 1 : 0);
    return stdout;
  }

  const outputs = {};
  for (const spec of specs) {
    outputs[spec.name] = (await print(spec))
      .replaceAll(root, '/home/me/shop')
      .replace(/\bpid \d+/g, 'pid 1234')
      .replace(/\b[0-9a-f]{8}\b/g, SAMPLE_ID)
      .replace(/\bc[0-9a-f]{6}\b/g, 'c1a2b3c')
      .trimEnd();
    const now = contentsOf(root);
    writeFiles(root, Object.fromEntries(Object.entries(exampleProject).filter(([file, text]) => now[file] !== text)));
  }
  return outputs;
}
