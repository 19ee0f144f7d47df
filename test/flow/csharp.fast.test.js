// Calls that only the flow of values shows, in C#.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('delegates, events and initializers', (context) =>
  checkCalls(
    context,
    `
    //- App.cs
    class Job {
      public event Action Done;
      public Action Work { get; set; }
      public void Finish() { Done?.Invoke(); }
      public void Start() { Work(); }
    }
    class App {
      static void A() {}
      void B() {}
      void C() {}
      static void Run(int n, Action then) => then();
      void Main() { var job = new Job { Work = A }; job.Done += B; Run(1, then: C); }
    }
  `,
    'Job.Start > Job.Work, App.A; Job.Finish > App.B; App.Run > App.C; App.Main > App.Run',
  ));

test('collections, tuples, operators and using', (context) =>
  checkCalls(
    context,
    `
    //- App.cs
    class V { public static V operator +(V a, V b) => a; }
    class File : IDisposable { public void Dispose() {} }
    class App {
      static void A() {}
      static void B() {}
      static void C() {}
      List<Action> hooks = new() { A };
      Dictionary<string, Action> table = new Dictionary<string, Action> { ["b"] = B };
      void Fire() { foreach (var hook in hooks) hook(); }
      void Look(string key) { table[key](); }
      (int, Action) Pair() => (1, C);
      void Unpack() { var (n, f) = Pair(); f(); }
      void Sum() { var v = new V() + new V(); }
      void Open() { using var file = new File(); }
    }
  `,
    'App.Fire > App.A; App.Look > App.B; App.Unpack > App.Pair, App.C; App.Sum > V.+; App.Open > File.Dispose',
    ['incoming V.+', 'incoming File.Dispose'],
  ));

test('a setter with code is not followed, and says so', (context) =>
  checkCalls(
    context,
    `
    //- App.cs
    class Job {
      Action work;
      public Action Work { set { work = value; } }
      public void Go() { work(); }
    }
    class App {
      static void A() {}
      void Main() { new Job { Work = A }; }
    }
  `,
    '',
    ['outgoing Job.Go', 'incoming App.A'],
  ));
