import { expect, test } from 'vitest';
import { checkReferences, markedSession } from '../support/check.js';

/** `app` uses `rate` from the crate that it calls `taxes`. Another crate has a function of that name. */
const workspace = (manifests) => ({
  'core/Cargo.toml': '[package]\nname = "shop-core"\n',
  'core/src/lib.rs': 'pub fn «rate»() {}\n',
  'other/Cargo.toml': '[package]\nname = "other"\n',
  'other/src/lib.rs': 'pub fn rate() {}\n',
  'app/Cargo.toml': '[package]\nname = "app"\nedition = "2021"\n',
  'app/src/main.rs': 'fn main() { taxes::‹rate›(); other::rate(); }\n',
  ...manifests,
});
const app = (text) => ({ 'app/Cargo.toml': `[package]\nname = "app"\nedition = "2021"\n${text}\n` });

test.for(
  Object.entries({
    'an inline table': app('[dependencies]\ntaxes = { path = "../core", package = "shop-core" }'),
    'a table of its own': app('[dev-dependencies.taxes]\nfeatures = ["a"]\npackage = "shop-core"'),
    'dotted and quoted keys': app('[dependencies]\n  "taxes".package = \'shop-core\''),
    "a target's table": app('[target.\'cfg(unix)\'.dependencies.taxes]\npackage = "shop-core"'),
    'the workspace': {
      'Cargo.toml': '[workspace.dependencies]\ntaxes = { package = "shop-core" }\n',
      ...app('[dependencies]\ntaxes.workspace = true'),
    },
    "a package's name after a string that looks like a table": {
      'core/Cargo.toml': '[package]\ndescription = """\n[lib]\nname = "wrong"\n"""\nname = "taxes"\n',
    },
    "the library's name, with CRLF": { 'core/Cargo.toml': 'package.name = "core"\r\n[ lib ]\r\nname = "taxes"\r\n' },
  }),
)('a crate is found by %s', ([, manifests], context) => checkReferences(context, workspace(manifests)));

test('a package inherits the 2015 edition, whose imports start at the root', (context) =>
  checkReferences(context, {
    'Cargo.toml': '[workspace.package]\nedition = "2015"\n',
    'old/Cargo.toml': '[package]\nname = "old"\nedition.workspace = true\n',
    'old/src/lib.rs': 'mod cart;\nmod tax;\n',
    'old/src/tax.rs': 'pub fn «rate»() {}\n',
    'old/src/cart.rs': 'use tax::‹rate›;\n',
  }));

test('the lines before a mistake in a manifest count, and the answer names the mistake', async (context) => {
  const broken = app('[dependencies]\ntaxes.package = "shop-core"\nhalf = { features = [\n"a",\n= }');
  const lsap = await markedSession(context, workspace(broken));
  const { items, meta } = await lsap.ask('references', { locate: lsap.marks.place('target') });
  expect(items.map(({ location }) => location.file_path)).toEqual(['app/src/main.rs', 'core/src/lib.rs']);
  expect(meta).toMatchObject({ complete: false, notes: [expect.stringMatching(/invalid TOML at line 8/)] });
});
