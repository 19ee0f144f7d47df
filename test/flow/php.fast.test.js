// Calls that only the flow of values shows, in PHP.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('callables go through properties, arrays and parameters', (context) =>
  checkCalls(
    context,
    `
    //- app.php
    <?php
    function a() {}
    function b() {}
    function c() {}
    class Job {
      private array $hooks = [];
      function __construct(private $work) {}
      function start() { ($this->work)(); }
      function on($hook) { $this->hooks[] = $hook; }
      function fire() { foreach ($this->hooks as $hook) { $hook(); } }
    }
    function run($n, $then) { call_user_func($then); }
    function main() { $job = new Job(a(...)); $job->on(b(...)); run(1, then: c(...)); }
  `,
    'Job.start > Job.work, a; Job.fire > b; run > c; main > Job.__construct, Job.on, run, a, b, c',
  ));

test('a receiver comes from a factory, and a string that is called is a gap', (context) =>
  checkCalls(
    context,
    `
    //- app.php
    <?php
    class Job { function go() {} function __invoke() {} }
    class Other { function go() {} }
    function make() { return new Job(); }
    function main() { $job = make(); $job->go(); $job(); }
    function named() { $f = 'str' . 'len'; $f(); }
  `,
    'main > make, Job.go, Job.__invoke',
    ['outgoing named'],
  ));
