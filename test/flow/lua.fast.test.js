// Calls that only the flow of values shows, in Lua.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('tables, parameters, several results and further arguments', (context) =>
  checkCalls(
    context,
    `
    //- app.lua
    local function a() end
    local function b() end
    local function c() end
    local function d() end
    local function run(n, f) f() end
    local function pass(...) run(...) end
    local function pair() return 1, b end
    local function unpack() local _, f = pair(); f() end
    local function each()
      local hooks = {}
      table.insert(hooks, c)
      for _, hook in ipairs(hooks) do hook() end
    end
    local function field() local t = { go = d }; t.go() end
    local function main() pass(1, a) end
  `,
    'run > a; pass > run; unpack > pair, b; each > c; field > d; main > pass',
  ));

test('a module holds a function under another name', (context) =>
  checkCalls(
    context,
    `
    //- tax.lua
    local M = {}
    local function rate() end
    M.levy = rate
    function M.apply(f) f() end
    return M
    //- app.lua
    local tax = require('tax')
    local function a() end
    local function main() tax.levy(); tax.apply(a) end
  `,
    'main > rate, M.apply; M.apply > a',
  ));

test('one call gives several arguments', (context) =>
  checkCalls(
    context,
    `
    //- main.lua
    local function a() end
    local function b() end
    local function two() return a, b end
    local function take(n, first, second) second() end
    local function main() take(1, two()) end
  `,
    'take > b; main > take, two',
  ));
