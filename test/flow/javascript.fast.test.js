// Calls that only the flow of values shows, in JavaScript and TypeScript.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('a constant stands for a function in another module', (context) =>
  checkCalls(
    context,
    `
    //- tax.ts
    export function rate() {}
    export const levy = rate;
    //- cart.ts
    import { levy } from './tax';
    export function total() { levy(); }
  `,
    'total > rate',
  ));

test('a field holds a function', (context) =>
  checkCalls(
    context,
    `
    //- job.ts
    export function flush() {}
    function other() {}
    class Job {
      run?: () => void;
      start() { this.run?.(); }
    }
    class Task { run = other; }
    function main() {
      const job = new Job();
      job.run = flush;
      job.start();
    }
  `,
    'Job.start > flush; main > Job.start',
  ));

test('a typed literal, a parameter property and a default', (context) =>
  checkCalls(
    context,
    `
    //- job.ts
    function a() {}
    function b() {}
    function c() {}
    interface Options { onDone: () => void }
    class Job {
      constructor(private readonly work: () => void) {}
      start(options: Options, last = c) { this.work(); options.onDone(); last(); }
    }
    function main() { new Job(a).start({ onDone: b }); }
  `,
    'Job.start > a, b, c, Options.onDone; main > Job.constructor, Job.start',
  ));

test('records, unpacking and spreads', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    function a() {}
    function b() {}
    function c() {}
    const defaults = { a, second: b };
    function one() { const { a: f } = { ...defaults }; f(); }
    function two({ second, third = c }) { second(); third(); }
    function any(key) { defaults[key](); }
    function main() { two(Object.assign({}, defaults)); }
  `,
    'one > a; two > b, c; any > a, b; main > two',
  ));

test('arrays and maps', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    function a() {}
    function b() {}
    class Bus {
      constructor() { this.listeners = []; this.byName = new Map(); }
      on(f) { this.listeners.push(f); }
      name(key, f) { this.byName.set(key, f); }
      emit() { for (const f of this.listeners.slice()) f(); }
      send(key) { this.byName.get(key)(); }
    }
    function main() { const bus = new Bus(); bus.on(a); bus.name('b', b); }
  `,
    'Bus.emit > a; Bus.send > b; main > Bus.constructor, Bus.on, Bus.name',
  ));

test('bind, call and apply', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    function a() {}
    function b() {}
    function c() {}
    function run(first, second) { second(); }
    function one() { run.bind(null, c)(a); }
    function two() { run.call(null, c, b); }
    function three() { c.apply(null, arguments); }
  `,
    'one > run; two > run; run > a, b; three > c',
  ));

test('what a library is handed, and what it makes of that', (context) =>
  checkCalls(
    context,
    `
    //- package.json
    { "dependencies": { "debounce": "1", "router": "1" } }
    //- main.js
    import debounce from 'debounce';
    import { router } from 'router';
    function a() {}
    function b() {}
    function c() {}
    function d() {}
    const later = debounce(a);
    function type() { later(); }
    function list(items) { items.map(b); }
    function routes() { router.get('/', c); setTimeout(d); }
  `,
    'type > a; list > b; routes > c, d',
  ));

test('CommonJS exports that are no declarations', (context) =>
  checkCalls(
    context,
    `
    //- tax.js
    function rate() {}
    function round() {}
    const pick = () => round;
    module.exports = { levy: rate, cut: pick() };
    //- cart.js
    const tax = require('./tax');
    const { cut } = require('./tax');
    function total() { tax.levy(); }
    function sum() { cut(); }
  `,
    'total > rate; sum > round',
  ));

test('methods that are assigned to an object or a prototype', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    var app = (module.exports = {});
    app.init = function () { this.configure(); };
    app.configure = function configure() { new Layer(app.init).handle(); };
    function Layer(f) { this.f = f; }
    Layer.prototype.handle = function () { this.f(); };
  `,
    'app.init > app.configure; app.configure > Layer, Layer.handle; Layer.handle > app.init',
  ));

test('an element passes its attributes to its component', (context) =>
  checkCalls(
    context,
    `
    //- page.jsx
    function save() {}
    function cancel() {}
    function Button({ onPress }) { onPress(); return <a />; }
    function Page() { return <div onClick={cancel}><Button onPress={save} /></div>; }
  `,
    'Page > Button, cancel; Button > save',
  ));

test('a built name reaches the members that fit', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    class Visitor {
      visit(node) { this[\`visit\${node.kind}\`](node); }
      visitAdd() {}
      leaveAdd() {}
    }
  `,
    'Visitor.visit > Visitor.visitAdd',
  ));

test('a promise passes its value on', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    class Cart { total() {} }
    class Bill { total() {} }
    async function load(known) { if (known) return known; return new Cart(); }
    function show(cart) { cart.total(); }
    function main() { load().then(show); }
  `,
    'show > Cart.total; main > load, show',
  ));

test('a function that comes out of another instance than it went into is unsure', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    class Rules {
      all = [];
      add(rule) { this.all.push(rule); }
      list() { return this.all; }
    }
    function a() {}
    function b() {}
    const first = new Rules();
    const second = new Rules();
    function setUp() { first.add(a); second.add(b); }
    function one() { for (const rule of first.list()) rule(); }
    function two() { second.all[0](); }
    function either(rules) { rules.list()[0](); }
    function main() { either(first); either(second); }
  `,
    'setUp > Rules.add; one > Rules.list, a, b?; two > a?, b; either > Rules.list, a, b; main > either',
    ['incoming a', 'incoming b', 'outgoing one', 'outgoing two'],
  ));

test('a method is replaced by an assignment, or by a copy from a record', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    class Help {
      style() {}
      show() { this.style(); }
    }
    function red() {}
    function blue() {}
    function green() {}
    const unrelated = { style: green };
    function make(options) { return Object.assign(new Help(), options); }
    function main() { make({ style: red }); new Help().style = blue; }
  `,
    'Help.show > Help.style, red, blue; main > make',
    ['incoming Help.style'],
  ));

test('a loop that copies members keeps their names, and null is no library', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    function a() {}
    function b() {}
    function copy(to, from) { for (const key in from) to[key] = from[key]; return to; }
    let hooks = null;
    function setUp() { hooks = []; hooks.push(b); }
    function fire() { hooks[0](); }
    function main() { copy({}, { first: a, second: b }).first(); }
  `,
    'main > copy, a; fire > b',
  ));

test('a constructor calls that of its base, and passes functions to it', (context) =>
  checkCalls(
    context,
    `
    //- main.js
    function a() {}
    class Base { constructor(work) { work(); } }
    class Child extends Base { constructor() { super(a); } }
  `,
    'Base.constructor > a; Child.constructor > Base.constructor',
  ));
