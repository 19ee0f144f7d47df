// Calls that only the flow of values shows, in Kotlin.
import { test } from 'vitest';
import { checkCalls } from '../support/call-graph.js';

test('references, trailing lambdas, properties and collections', (context) =>
  checkCalls(
    context,
    `
    //- App.kt
    fun a() {}
    fun b() {}
    fun c() {}
    fun d() {}
    class Job(val work: () -> Unit) {
      fun start() { work() }
    }
    val table = mapOf("b" to ::b)
    fun look(key: String) { table[key]?.invoke() }
    fun each() { listOf(::c).forEach { it() } }
    fun give(n: Int = 1, to: (() -> Unit) -> Unit) { to(::d) }
    fun main() {
      Job(::a)
      give(2) { f -> f() }
    }
  `,
    'Job.start > Job.work, a; look > b; each > c; main > give, d',
  ));

test('operators and use', (context) =>
  checkCalls(
    context,
    `
    //- App.kt
    class V {
      operator fun plus(other: V): V = other
    }
    class File : AutoCloseable {
      override fun close() {}
      fun read() {}
    }
    class Other {
      fun read() {}
    }
    fun sum() { V() + V() }
    fun open() { File().use { it.read() } }
  `,
    'sum > V.plus; open > File.close, File.read',
    ['incoming V.plus', 'incoming File.close'],
  ));

test('a second constructor leaves the first its arguments', (context) =>
  checkCalls(
    context,
    `
    //- App.kt
    fun a() {}
    class Job(val work: () -> Unit) {
      fun start() { work() }
      constructor(n: Int, k: Int) : this({})
    }
    val job = Job(::a)
  `,
    'Job.start > Job.work, a',
  ));

test('a constructor passes a function on to another', (context) =>
  checkCalls(
    context,
    `
    //- Main.kt
    fun a() {}
    fun b() {}
    open class Job(val work: () -> Unit) {
        constructor(n: Int, m: Int) : this(::a)
        fun start() { work() }
    }
    class Task : Job {
        constructor() : super(::b)
    }
  `,
    'Job.start > Job.work, a, b',
  ));
