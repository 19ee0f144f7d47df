// Each case changes a copy of the first release's real surface, to show that the comparison sees that kind of change.
import { expect, test } from 'vitest';
import { project } from '../support/fixture.js';
import { surfaceBreaks } from './compare.js';
import { recorded, TODAY } from './release.js';
import { typingBreaks, typingsOf } from './typings.js';

const released = Object.fromEntries(recorded('surface'))['0.1.0'];

function breaksAfter(change) {
  const today = structuredClone(released);
  const { params, result } = today.requests.references;
  change({ ...today, params, result, param: params.properties, item: result.properties.items.items });
  return surfaceBreaks(released, today);
}

const drop = (list, entry) => list.splice(list.indexOf(entry), 1);

test.for([
  ['requests.map is gone', (s) => delete s.requests.map],
  ['methods lost lsap/map', (s) => drop(s.methods, 'lsap/map')],
  ['params.glob is gone', (s) => delete s.param.glob],
  ['params.glob is now required', (s) => s.params.required.push('glob')],
  ['params.added is now required', (s) => s.params.required.push('added') && (s.param.added = {})],
  ['params.timeout can no longer be number', (s) => (s.param.timeout.type = 'integer')],
  ['params.locate can no longer be string', (s) => s.param.locate.anyOf.shift()],
  ['params.locate.find is gone', (s) => delete s.params.$defs.Locate.properties.find],
  ['params.mode lost the value "implementations"', (s) => s.param.mode.enum.pop()],
  ['params.glob is now limited to ["a"]', (s) => (s.param.glob.enum = ['a'])],
  ['params.context_lines has the maximum 9, not 50', (s) => (s.param.context_lines.maximum = 9)],
  ['params.pagination_id has the minLength 1, not nothing', (s) => (s.param.pagination_id.minLength = 1)],
  ['params.glob has the pattern "a", not nothing', (s) => (s.param.glob.pattern = 'a')],
  ['params.timeout defaults to 30, not 60', (s) => (s.param.timeout.default = 30)],
  ['result.items[].code is gone', (s) => delete s.item.properties.code],
  ['result.items[].code is now optional', (s) => drop(s.item.required, 'code')],
  ['result.items[].code can now be null', (s) => (s.item.properties.code.type = ['string', 'null'])],
  ['result.items[].role lost the value "read"', (s) => s.item.properties.role.enum.pop()],
  [
    'result.meta.notes[] can now be object',
    (s) => (s.result.$defs.Meta.properties.notes.items.type = ['string', 'object']),
  ],
  ['commands.doctor is gone', (s) => delete s.commands.doctor],
  ['commands.trust.flags lost --revoke', (s) => drop(s.commands.trust.flags, '--revoke')],
  ['commands.init.choices lost helix', (s) => drop(s.commands.init.choices, 'helix')],
  ['commands.relation takes <target> <source>, not <source> <target>', (s) => s.commands.relation.positional.reverse()],
  ['commands.status takes <what>, not none', (s) => s.commands.status.positional.push('<what>')],
  ['environment lost LSAP_NO_FILL', (s) => drop(s.environment, 'LSAP_NO_FILL')],
  ['tools.search.query is gone', (s) => delete s.tools.search.inputSchema.properties.query],
  ['tools.search.readOnly is false, not true', (s) => (s.tools.search.readOnly = false)],
  ['defaultTools lost undo', (s) => drop(s.defaultTools, 'undo')],
  ['config.servers.*.env is gone', (s) => delete s.config.properties.servers.additionalProperties.properties.env],
  [
    'references lost items[].symbol.title: string',
    (s) => drop(s.templateVariables.references, 'items[].symbol.title: string'),
  ],
  [`{{ '*a*' | raw }} is "a", not "*a*"`, (s) => (s.templateFilters["{{ '*a*' | raw }}"] = 'a')],
  ['package.exports.connect is gone', (s) => delete s.package.exports.connect],
  ['package.entries lost . (types)', (s) => drop(s.package.entries, '. (types)')],
  ['extension.commands lost lsap.inspect', (s) => drop(s.extension.commands, 'lsap.inspect')],
  ['extension.settings.lsap.servers is gone', (s) => delete s.extension.settings.properties['lsap.servers']],
])('a break: %s', ([expected, change]) => {
  expect(breaksAfter(change)).toEqual([expect.stringContaining(expected)]);
});

test('additions and wider inputs are no breaks', () => {
  const found = breaksAfter(({ requests, commands, params, param, item }) => {
    requests.added = requests.map;
    param.added = { type: 'string' };
    param.mode.enum.push('added');
    param.context_lines = { type: 'number', default: 0, maximum: 100 };
    param.glob = { anyOf: [param.glob, { type: 'array' }] };
    drop(params.required, 'locate');
    item.properties.added = { type: 'string' };
    item.required.push('added');
    item.properties.role.enum.push('added');
    commands.references.positional = ['[locate]', '[more]'];
    commands.references.flags.push('--added');
  });
  expect(found).toEqual([]);
});

test('the compiler finds a lost export, a lost option and a new required option in the typings', (context) => {
  const today = { ...typingsOf(TODAY), ...released.typings };
  today['index.d.ts'] = today['index.d.ts'].replace('configSchema, ', '');
  today['client.d.ts'] = today['client.d.ts'].replace('daemon?: boolean;', '');
  today['extend.d.ts'] = today['extend.d.ts'].replace('paged?: boolean;', 'paged?: boolean; added: string;');
  const found = typingBreaks(released.typings, today, ['references', 'gone'], project(context));
  expect(found.map((error) => error.split(':')[0])).toEqual([
    'requests',
    'ConnectOptions',
    'defineRequest',
    'configSchema',
  ]);
});
