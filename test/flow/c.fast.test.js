// Calls that only the flow of values shows, in C.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('pointers to functions in variables, parameters and results, behind a prototype', (context) =>
  checkCalls(
    context,
    `
    //- run.h
    typedef void (*callback)(void);
    void run(int n, callback f);
    //- run.c
    #include "run.h"
    void run(int n, callback f) { if (f) (*f)(); }
    //- main.c
    #include "run.h"
    static void a(void) {}
    static void b(void) {}
    static callback pick(void) { return &b; }
    int main(void) { void (*g)(void); g = pick(); g(); run(1, a); return 0; }
  `,
    'run > a; main > pick, b, run',
  ));

test('structs and tables', (context) =>
  checkCalls(
    context,
    `
    //- main.c
    struct ops { const char *name; void (*open)(void); void (*close)(void); };
    typedef struct ops ops_t;
    static void a(void) {}
    static void b(void) {}
    static void c(void) {}
    static void d(void) {}
    static void e(void) {}
    static ops_t one = { .open = a };
    static struct ops all[] = { { "x", b, c } };
    static void (*table[])(void) = { e };
    void set(struct ops *o) { o->close = d; }
    void start(struct ops *o) { o->open(); }
    void stop(int i) { all[i].close(); }
    void jump(int i) { table[i](); }
  `,
    'start > a, b; stop > c, d; jump > e',
  ));

test('nested initializers without the names of fields', (context) =>
  checkCalls(
    context,
    `
    //- main.c
    struct ops { void (*open)(void); };
    struct driver { int id; struct ops first; struct ops more[2]; };
    static void a(void) {}
    static void b(void) {}
    static void c(void) {}
    static struct ops plain = { a };
    static struct driver disk = { 1, { b }, { { c } } };
    void start(struct ops *o) { o->open(); }
  `,
    'start > a, b, c',
  ));
