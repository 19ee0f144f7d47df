import { test } from 'vitest';
import { checkReferences } from '../support/check.js';

// In each project, «» marks the symbol, ‹› its certain uses, and ⟨⟩ the unsure ones.
test.for(
  Object.entries({
    'a prototype goes with the definition that has its types': `
      //- a.h
      void ‹put›(const ::std::string& text, int = 0);
      void put(int number, int);
      inline void put(char letter, int) {}
      //- a.cc
      #include "a.h"
      void «put»(const string &other, const int width) {}
      void put(int number, int) {}`,
    'a call takes the overload that has exactly its types': `
      //- a.cc
      void «put»(int count, const char* text) {}
      void put(int count, bool flag) {}
      void put(int count, const Text& text) {}
      void run(const Text& text, char letters[], long other) {
        const char *plain = "a";
        ‹put›(other, "a, b"); ‹put›(1, plain);
        put(1, true); put(1, text);
        ⟨put⟩(1, letters); ⟨put⟩(1, other); ⟨put⟩(1, plain + 1);
      }`,
    "a template's argument may have any type": `
      //- a.cc
      void «put»(int count) {}
      template <class T> void put(const T& value) {}
      template <class T> void run(const T& value) { ⟨put⟩(value); ⟨put⟩<T>(1); ‹put›(1); }`,
    'a using declaration names every overload': `
      //- a.cc
      namespace shop { void «put»(int); void put(char); }
      using shop::‹put›;`,
    'a function that is defined for each platform is one symbol': `
      //- a.cc
      #if WINDOWS
      int «open»(int mode) { return 1; }
      #else
      int ‹open›(int flags) { return 2; }
      #endif
      int run() { return ‹open›(f()); }`,
    'a static function spans the blocks of its namespace': `
      //- a.cc
      namespace shop { static int ‹rate›(); int a() { return ‹rate›(); } }
      namespace shop { static int «rate»() { return 1; } }`,
    'which specialization a name means is unsure': `
      //- a.cc
      template <class T> struct ⟨Box⟩ {};
      template <> struct «Box»<int> { ‹Box›(); };
      ⟨Box⟩<char> letters;`,
    'macros around a declaration hide neither it nor their own arguments': `
      //- a.cc
      int «lock»;
      namespace shop {
      DISABLE_WARNINGS_PUSH(4251 /* lock */)
      class Cart {
        NO_SANITIZE_ADDRESS static int total() const LOCKS_EXCLUDED(‹lock›);
        int size GUARDED_BY(‹lock›);
        int lock_count() { if (size) CHECK_SET(‹lock›); return (int) MAX_SIZE; }
      };
      REGISTER_ALL(‹lock›, !=)
      class Box { int lock; int get() { return lock; } };
      }`,
    'Swift tells overloads apart by their labels, also those of a protocol': `
      //- a.swift
      protocol Priced {}
      extension Priced { func «add»(one: Int, then: () -> Void = {}) {} }
      struct Cart: Priced {
        func add(many: Int) { ‹add›(one: 1); ‹add›(one: 1) {}; add(many: 2) }
      }`,
    "Scala's overloads in a base stay possible": `
      //- a.scala
      class Base { def «add»(one: Int) = 1 }
      class Cart extends Base { def add(text: String) = ⟨add⟩(1) }
      class Box extends Base { override def add(other: Int) = add(1) }`,
  }),
)('%s', ([, project], context) => checkReferences(context, project));
