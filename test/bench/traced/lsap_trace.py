"""A pytest plugin that writes one part of a trace. record.js describes the parts, and joins them."""

import ast
import dis
import gc
import inspect
import json
import linecache
import os
import sys
import threading

import pytest

ROOT = os.environ["LSAP_TRACE_ROOT"] + os.sep
SUSPENDS = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR

# Code objects of different files can be equal, so they are known by id, and kept so that no id is used again.
codes = {}
calls = set()
at_import = set()
running = at_import
imports = []
fixtures = {}
tests = []
is_collecting = False


def project_file(name):
    file = os.path.realpath(name)
    is_own = file.startswith(ROOT) and file.endswith(".py") and "site-packages" not in file[len(ROOT) :]
    return file[len(ROOT) :].replace(os.sep, "/") if is_own and os.path.isfile(file) else None


def learn(code):
    """The code's file, and for a generator or a coroutine the offset at which it first starts."""
    file = project_file(code.co_filename)
    start = None
    if file and code.co_flags & SUSPENDS:
        start = next((one.offset for one in dis.get_instructions(code) if one.opname == "RESUME"), -1)
    codes[id(code)] = known = (file, start, code)
    return known


def profile(frame, event, _):
    if event != "call":
        if imports and event == "return" and frame is imports[-1]:
            imports.pop()
        return
    code = frame.f_code
    file, start, _ = codes.get(id(code)) or learn(code)
    if file is None or is_collecting:
        return
    if code.co_name == "<module>":
        imports.append(frame)
        return
    (at_import if imports else running).add(id(code))
    caller = frame.f_back
    # A finalizer runs in whichever frame drops the last reference.
    if caller is None or code.co_name == "__del__" or (start is not None and frame.f_lasti > start):
        return
    if (codes.get(id(caller.f_code)) or learn(caller.f_code))[0]:
        calls.add((id(caller.f_code), caller.f_lasti, caller.f_lineno, id(code)))


def note_collection(phase, _):
    """What the garbage collector runs belongs to no call and to no test."""
    global is_collecting
    is_collecting = phase == "start"


def start_profiling():
    threading.setprofile(profile)
    sys.setprofile(profile)


@pytest.hookimpl(hookwrapper=True)
def pytest_fixture_setup(fixturedef):
    global running
    outer, running = running, set()
    yield
    fixtures.setdefault(fixturedef, set()).update(running)
    outer.update(running)
    running = outer


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_protocol(item):
    global running
    running = set()
    # Python removes a profiler that fails, as it does when a test exhausts the stack.
    start_profiling()
    yield
    running = at_import


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_call(item):
    # A fixture with a wider scope runs once, but counts for each test that uses it.
    used = dict(getattr(getattr(item, "_request", None), "_fixture_defs", {}))
    yield
    for fixturedef in used.values():
        running.update(fixtures.get(fixturedef, ()))
    file = project_file(str(item.path))
    if file:
        classes = [node.name for node in item.listchain() if isinstance(node, pytest.Class)]
        written_in, line, _ = item.reportinfo()
        site = line is not None and project_file(str(written_in))
        path = [*classes, getattr(item, "originalname", item.name)]
        tests.append((file, path, site and place(site, line + 1), running))


def place(file, line, byte=None):
    """Columns count UTF-16 units from 1. Without a byte offset, this is the line's first character of code."""
    text = linecache.getline(ROOT + file, line)
    before = text[: len(text) - len(text.lstrip())] if byte is None else text.encode()[:byte].decode(errors="ignore")
    return {"file": file, "line": line, "column": len(before.encode("utf-16-le")) // 2 + 1}


def functions_in(file):
    """Each function of a file, under the name and the first line that its code object has."""
    found = {}

    def visit(node, path):
        is_lambda = isinstance(node, ast.Lambda)
        if is_lambda or isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
            name = "<lambda>" if is_lambda else node.name
            path = [*path, name]
            if not isinstance(node, ast.ClassDef):
                line = linecache.getline(ROOT + file, node.lineno).encode()
                after = node.col_offset if is_lambda else line.index(b"def", node.col_offset) + 3
                at = after + len(line[after:]) - len(line[after:].lstrip())
                first = min([node.lineno, *(one.lineno for one in getattr(node, "decorator_list", []))])
                found[name, first] = {
                    **place(file, node.lineno, at),
                    "name": ".".join(path),
                    "end": place(file, node.end_lineno, node.end_col_offset),
                    **({"anonymous": True} if is_lambda else {}),
                }
        for child in ast.iter_child_nodes(node):
            visit(child, path)

    with open(ROOT + file, "rb") as source:
        visit(ast.parse(source.read()), [])
    return found


def site_of(caller, offset, line):
    file, _, code = codes[caller]
    positions = list(code.co_positions()) if hasattr(code, "co_positions") else None
    return place(file, line or code.co_firstlineno, positions and positions[offset // 2][2])


def pytest_unconfigure():
    threading.setprofile(None)
    sys.setprofile(None)
    written = {file: functions_in(file) for file in {file for file, _, _ in codes.values() if file}}
    functions = {}
    # Class bodies and comprehensions have code objects too, but are no functions.
    for key, (file, start, code) in codes.items():
        function = file and written[file].get((code.co_name, code.co_firstlineno))
        if function:
            functions[key] = {**function, **({} if start is None else {"lazy": True})}
    part = {
        "functions": functions,
        "calls": [{**site_of(*site), "callee": callee} for *site, callee in calls if callee in functions],
        "tests": [
            {"file": file, "path": path, "site": site or None, "functions": list(ran)}
            for file, path, site, ran in tests
        ],
        "at_import": list(at_import),
    }
    with open(os.path.join(os.environ["LSAP_TRACE_PARTS"], f"python-{os.getpid()}.json"), "w") as output:
        json.dump(part, output)


gc.callbacks.append(note_collection)
start_profiling()
