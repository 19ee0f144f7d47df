// Calls that only the flow of values shows, in Java.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('references and lambdas go through fields, parameters and interfaces', (context) =>
  checkCalls(
    context,
    `
    //- App.java
    import java.util.function.Supplier;
    interface Task { void go(); }
    class Job {
      Runnable done;
      private final Task task;
      Job(Task task) { this.task = task; }
      void start() { task.go(); }
      void finish() { done.run(); }
    }
    class App {
      static void a() {}
      void b() {}
      static int c() { return 1; }
      static int ask(Supplier<Integer> s) { return s.get(); }
      void main() { Job job = new Job(App::a); job.done = this::b; ask(App::c); }
    }
  `,
    'Job.start > Task.go, App.a; Job.finish > App.b; App.ask > App.c; App.main > Job.Job, App.ask',
  ));

test('a constructor gets what a subclass passes to super', (context) =>
  checkCalls(
    context,
    `
    //- App.java
    class Base { Runnable work; Base(Runnable work) { this.work = work; } void go() { work.run(); } }
    class App extends Base { static void a() {} App() { super(App::a); } }
  `,
    'Base.go > App.a; App.App > Base.Base',
  ));

test('collections, loops and resources', (context) =>
  checkCalls(
    context,
    `
    //- App.java
    import java.util.*;
    class File implements AutoCloseable { public void close() {} void read() {} }
    class Other { void read() {} }
    class App {
      static void a() {}
      static void b() {}
      List<Runnable> hooks = new ArrayList<>();
      Map<String, Runnable> table = Map.of("b", App::b);
      void add() { hooks.add(App::a); }
      void fire() { for (Runnable r : hooks) r.run(); }
      void look(String key) { table.get(key).run(); }
      void each() { List.of(new File()).forEach(f -> f.read()); }
      void open() { try (File f = new File()) {} }
    }
  `,
    'App.fire > App.a; App.look > App.b; App.each > File.read; App.open > File.close',
    ['incoming File.close'],
  ));
