// Compilers' own views of code, which judge whether a change altered only what it named.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const parse = (text) => ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest, true);
const isUnit = (node) =>
  (ts.isStatement(node) && !ts.isEmptyStatement(node)) || (ts.isClassElement(node) && node.getText() !== ';');

function nodesOf(root, test) {
  const found = [];
  const visit = (node) => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** The same code in the style that leaves out every semicolon that it can. */
export function withoutSemicolons(text) {
  const ends = nodesOf(parse(text), (node) => isUnit(node) && text[node.end - 1] === ';').map(({ end }) => end);
  return [...new Set(ends)]
    .sort((a, b) => b - a)
    .reduce((code, end) => {
      const [, gap, next] = /^([ \t]*(?:\/\/.*)?\n\s*)(.?)/.exec(code.slice(end)) ?? [];
      if (gap === undefined || next === '/') return code;
      return code.slice(0, end - 1) + gap + (/[([`*<+-]/.test(next) ? ';' : '') + code.slice(end + gap.length);
    }, text);
}

/** Each statement and class member apart from an extent, with the kinds of the nodes around it; undefined for invalid code. */
export function typescriptStatements(text, { start, end } = {}) {
  const file = parse(text);
  const kinds = (node) => (node ? `${kinds(node.parent)}/${node.kind}` : '');
  const apart = nodesOf(file, (node) => isUnit(node) && !(node.getStart() < end && start < node.end));
  // A semicolon may pass from one statement to the next.
  const endOf = (node) => {
    const last = node.getChildren().findLast((child) => child.getWidth() > 0 && child.getText() !== ';');
    return last ? endOf(last) : node.end;
  };
  const code = (node) => text.slice(node.getStart(), endOf(node));
  return file.parseDiagnostics.length > 0 ? undefined : apart.map((node) => `${kinds(node)} ${code(node)}`);
}

/** Gives a function that says, for the files of a project with some texts replaced, what each identifier is bound to. */
export function typescriptBindings(root) {
  const { options, fileNames } = ts.parseJsonConfigFileContent(
    JSON.parse(fs.readFileSync(`${root}/tsconfig.json`)),
    ts.sys,
    root,
  );
  const host = ts.createCompilerHost(options, true);
  const saved = new Map();
  let previous;
  return (files, texts = {}) => {
    const getSourceFile = (name, ...rest) => {
      const text = texts[path.relative(root, name)];
      if (text !== undefined) return ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
      return saved.get(name) ?? saved.set(name, host.getSourceFile(name, ...rest)).get(name);
    };
    const program = (previous = ts.createProgram(fileNames, options, { ...host, getSourceFile }, previous));
    const checker = program.getTypeChecker();
    // A rename keeps every line where it is, while a column may move.
    const lineOf = (node) =>
      `${path.relative(root, node.getSourceFile().fileName)}:${node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line}`;
    const isKey = (node) =>
      node.parent.propertyName === node || (ts.isPropertyAssignment(node.parent) && node.parent.name === node);
    const meaningOf = (node) => {
      const symbol = checker.getShorthandAssignmentValueSymbol(node.parent) ?? checker.getSymbolAtLocation(node);
      const origin = symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      // A type parameter and a value of one name are one symbol to the compiler, though no use can mean both.
      const isType = ts.isTypeReferenceNode(node.parent) || ts.isTypeParameterDeclaration(node.parent);
      const meant = origin?.declarations?.filter((one) =>
        isType ? !ts.isParameter(one) && !ts.isVariableDeclaration(one) : !ts.isTypeParameterDeclaration(one),
      );
      return `${lineOf(node)} -> ${meant?.map(lineOf)}`;
    };
    return files.flatMap((file) => {
      const source = program.getSourceFile(`${root}/${file}`);
      const members = nodesOf(source, ts.isClassDeclaration).map(
        (node) => `${lineOf(node)} has ${checker.getTypeAtLocation(node).getProperties().length} members`,
      );
      return [...nodesOf(source, (node) => ts.isIdentifier(node) && !isKey(node)).map(meaningOf), ...members];
    });
  };
}

const PYTHON_JUDGE = `
import ast, json, symtable, sys

def statements(text, first, last):
    def walk(node, around):
        for child in ast.iter_child_nodes(node):
            if isinstance(child, ast.stmt):
                start = min([child.lineno] + [d.lineno for d in getattr(child, 'decorator_list', [])])
                if child.end_lineno < first or last < start:
                    yield around + ' ' + ast.dump(child)
            yield from walk(child, around + '/' + getattr(child, 'name', type(child).__name__) if isinstance(child, ast.stmt) else around)
    return list(walk(ast.parse(text), ''))

def bindings(text):
    def walk(table, outer):
        for symbol in table.get_symbols():
            seen = [table] + [one for one in outer if one.get_type() != 'class']
            name = symbol.get_name()
            binds = lambda one: name in one.get_identifiers() and (one.lookup(name).is_assigned() or one.lookup(name).is_imported() or one.lookup(name).is_parameter())
            yield '%d -> %s' % (table.get_lineno(), next((one.get_lineno() for one in seen if binds(one)), 'built in'))
        for child in table.get_children():
            yield from walk(child, [table] + outer)
    return list(walk(symtable.symtable(text, 'a.py', 'exec'), []))

def answer(job):
    try:
        return globals()[job[0]](*job[1:])
    except SyntaxError:
        return None

json.dump([answer(job) for job in json.load(sys.stdin)], sys.stdout)
`;

/** Each job is `['statements', text, firstLine, lastLine]` or `['bindings', text]`. Invalid code gives null. */
export const askPython = (jobs) =>
  JSON.parse(execFileSync('python3', ['-c', PYTHON_JUDGE], { input: JSON.stringify(jobs), maxBuffer: 1 << 28 }));
