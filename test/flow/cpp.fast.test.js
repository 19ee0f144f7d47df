// Calls that only the flow of values shows, in C++.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('lambdas, std::function, constructors and containers', (context) =>
  checkCalls(
    context,
    `
    //- job.hpp
    using Work = std::function<void()>;
    class Job {
     public:
      Job(Work work) : work_(std::move(work)) {}
      void start();
     private:
      Work work_;
    };
    //- main.cpp
    #include "job.hpp"
    void a() {}
    void b() {}
    void c() {}
    void Job::start() { work_(); }
    std::vector<std::function<void()>> hooks;
    void fire() { for (auto& hook : hooks) hook(); }
    template <class F> void run(F f) { f(c); }
    int main() { auto job = new Job(&a); hooks.push_back(b); run([](auto g) { g(); }); }
  `,
    'Job.start > a; fire > b; main > Job.Job, run, c',
  ));

test('operators and function objects', (context) =>
  checkCalls(
    context,
    `
    //- main.cpp
    struct V { V operator+(V other) { return other; } void operator()() {} };
    void sum() { V a = V(); a + a; }
    void call() { auto v = V(); v(); }
  `,
    'sum > V.operator+; call > V.operator()',
    ['incoming V.operator+', 'incoming V.operator()'],
  ));

test('a constructor that is defined outside its class', (context) =>
  checkCalls(
    context,
    `
    //- job.hpp
    class Job {
     public:
      Job(void (*work)());
      void start() { work_(); }
     private:
      void (*work_)();
    };
    //- job.cpp
    #include "job.hpp"
    void check() {}
    Job::Job(void (*work)()) : work_(work) { check(); }
    //- main.cpp
    #include "job.hpp"
    void a() {}
    void b() {}
    int main() { Job one(&a); auto two = new Job(b); }
  `,
    'Job.start > a, b; main > Job.Job; Job.Job > check',
  ));
