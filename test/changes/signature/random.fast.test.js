// Python and Node judge random changes: each parameter must get the value that it got before.
import { execFileSync } from 'node:child_process';
import vm from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { read } from '../../support/changes.js';
import { session } from '../../support/session.js';

const seed = Number(process.env.LSAP_TEST_SEED ?? 1);
const count = 60 * Number(process.env.LSAP_TEST_SCALE ?? 1);

/** Gives whole numbers below a bound, the same ones for each seed. */
function dice() {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: count * 400 });
  return (bound) => numbers.pop() % bound;
}

const shuffled = (list, roll) =>
  list
    .map((one) => [roll(1000), one])
    .sort((a, b) => a[0] - b[0])
    .map(([, one]) => one);

/** Gives the names random kinds and defaults, in an order that the language allows. */
function signatureOf(names, hasRest, isPython, roll) {
  const [slash, star] = isPython
    ? [roll(3) ? 0 : roll(names.length + 1), roll(2) ? names.length : roll(names.length + 1)].sort()
    : [names.length, names.length];
  const firstDefault = roll(names.length + 1);
  const all = names.map((name, index) => ({
    name,
    byPosition: index < star,
    byName: index >= slash,
    value: (index < star ? index >= firstDefault : roll(2)) ? `'${name.toLowerCase()}?'` : undefined,
  }));
  const texts = all.map(({ name, value }) => (value ? `${name}=${value}` : name));
  const rest = hasRest ? [isPython ? '*rest' : '...rest'] : star < names.length ? ['*'] : [];
  const marker = isPython && slash > 0 ? ['/'] : [];
  return {
    all,
    texts: [...texts.slice(0, slash), ...marker, ...texts.slice(slash, star), ...rest, ...texts.slice(star)],
  };
}

/** A list in one of the usual layouts, or in none of them. A comment names its item. */
function laidOut(items, isPython, roll) {
  const remark = (text) => `  ${isPython ? '#' : '//'} on ${text.replace(/\W/g, '')}`;
  const comma = (index) => (index < items.length - 1 || (roll(2) && !items[index].startsWith('...')) ? ',' : '');
  if (roll(3) === 0) return `(${items.join(', ')})`;
  const isTall = roll(2);
  const lines = items.map((item, index) => {
    const above = isTall && roll(5) === 0 ? `\n${remark(item)}` : '';
    const end =
      comma(index) +
      (isTall
        ? roll(3)
          ? ''
          : remark(item)
        : roll(3)
          ? ' '
          : `${roll(2) ? '  ' + (isPython ? '#' : '//') + ' shared' : ''}\n  `);
    return `${above}${isTall ? '\n  ' : ''}${item}${end}`;
  });
  return `(${lines.join('')}${isTall ? '\n' : ''})`;
}

function callOf({ all }, hasRest, roll) {
  const positions = all.filter(({ byPosition }) => byPosition);
  const least = positions.findLastIndex(({ byName, value }) => !byName && !value) + 1;
  const given = least + roll(positions.length - least + 1);
  const extra = hasRest && given === positions.length && roll(2) ? ["'x'", "'y'"] : [];
  const named = all.slice(given).filter(({ byName, value }) => byName && (!value || roll(2)));
  return [
    ...positions.slice(0, given).map(({ name }) => `'${name}'`),
    ...extra,
    ...shuffled(named, roll).map(({ name }) => `${name}='${name}'`),
  ];
}

function caseOf(index, isPython, roll) {
  const [names, hasRest] = [['a', 'b', 'c', 'd'].slice(0, roll(5)), roll(4) === 0];
  const before = signatureOf(names, hasRest, isPython, roll);
  const renamed = Object.fromEntries(names.filter(() => roll(5) === 0).map((name) => [name, name.toUpperCase()]));
  const kept = names.filter((name) => renamed[name] ?? roll(5)).map((name) => renamed[name] ?? name);
  const added = ['m', 'n'].slice(0, roll(3));
  const after = signatureOf(shuffled([...kept, ...added], roll), hasRest, isPython, roll);
  const values = Object.fromEntries(
    after.all
      .filter(({ name, value }) => added.includes(name) && (!value || roll(2)))
      .map(({ name }) => [name, `'${name}!'`]),
  );
  const calls = Array.from({ length: 3 }, () => `f${index}${laidOut(callOf(before, hasRest, roll), isPython, roll)}\n`);
  const list = laidOut(before.texts, isPython, roll);
  const text = (isPython ? `def f${index}${list}: BODY\n` : `function f${index}${list} { BODY }\n`) + calls.join('');
  const namesOf = ({ all }) => [...all.map(({ name }) => name), ...(hasRest ? ['rest'] : [])];
  const params = {
    locate: `${index}.${isPython ? 'py' : 'js'}:f${index}`,
    parameters: after.texts.join(', '),
    renamed,
    values,
  };
  return { text, params, old: namesOf(before), now: namesOf(after) };
}

const PYTHON = `
import json, sys
def run(text):
    log = []
    exec(text.replace('BODY', 'log.append(dict(locals()))'), {'log': log})
    return log
json.dump([run(text) for text, _ in json.load(sys.stdin)], sys.stdout)`;

const runners = {
  py: (programs) => JSON.parse(execFileSync('python3', ['-c', PYTHON], { input: JSON.stringify(programs) })),
  js: (programs) =>
    programs.map(([text, names]) =>
      JSON.parse(
        vm.runInNewContext(
          `const log = [];\n${text.replace('BODY', `log.push({ ${names.join()} })`)};JSON.stringify(log)`,
        ),
      ),
    ),
};

test.for(['py', 'js'])('random changes in %s keep each value and comment', async (extension, context) => {
  const roll = dice();
  const cases = Array.from({ length: count }, (_, index) => caseOf(index, extension === 'py', roll));
  const lsap = await session(
    context,
    Object.fromEntries(cases.map(({ text }, index) => [`${index}.${extension}`, text])),
  );
  for (const [index, one] of cases.entries()) {
    const title = `${JSON.stringify(one.params)}\n${one.text}`;
    await expect(lsap.ask('changeSignature', one.params), title).resolves.toMatchObject({ leftovers: [] });
    one.after = read(lsap, `${index}.${extension}`);
    one.title = `${title}\n${one.after}`;
  }
  const before = runners[extension](cases.map(({ text, old }) => [text, old]));
  const after = runners[extension](cases.map(({ after: text, now }) => [text, now]));
  for (const [index, { text, params, old, now, title, after: written }] of cases.entries()) {
    const oldName = (name) => old.find((other) => other === name.toLowerCase());
    const expected = before[index].map((call) =>
      Object.fromEntries(
        now.map((name) => [name, oldName(name) ? call[oldName(name)] : `${name}${params.values[name] ? '!' : '?'}`]),
      ),
    );
    expect(after[index], title).toEqual(expected);
    const remarks = (code) => (code.match(/(#|\/\/) .*/g) ?? []).map((one) => one.trim()).sort();
    const losesItem = old.some((name) => !now.some((other) => other.toLowerCase() === name));
    // The comment on a marker goes with the marker.
    const lasting = (code) => remarks(code).filter((one) => !one.endsWith(' on'));
    if (!losesItem) expect(lasting(written), title).toEqual(lasting(text));
  }
});
