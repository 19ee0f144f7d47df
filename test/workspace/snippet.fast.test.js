import { expect, test } from 'vitest';
import { snippetText } from '../../src/workspace/text/snippet.ts';
import { SourceFile } from '../../src/workspace/text/source-file.ts';

const place = { file: new SourceFile('/shop/tax.test.ts', 'one\nlet rate = 1\n'), start: 10, end: 10 };

test.for([
  ['f($1, ${2})$0', 'f(, )'],
  ['f(${1:a, b}, ${2:c | d})', 'f(a, b, c | d)'],
  ['${1:outer ${2:inner ${3:most}} end}', 'outer inner most end'],
  ['$1 = ${1:x}; ${1:y}', 'x = x; x'],
  ['${1:a $1 b}', 'a  b'],
  ['${0:todo!()} $0', 'todo!() '],
  ['${1|one,two|}', 'one'],
  ['${1|a\\,b\\|c\\\\$},d|}', 'a,b|c\\$}'],
  ['\\$1 \\} \\\\ \\n', '$1 } \\ \\n'],
  ['${1:{\\}} {$0}', '{} {}'],
  ['$TM_FILENAME ${TM_FILENAME_BASE} $TM_DIRECTORY $TM_FILEPATH', 'tax.test.ts tax.test /shop /shop/tax.test.ts'],
  ['$TM_LINE_INDEX $TM_LINE_NUMBER $TM_CURRENT_WORD [$TM_CURRENT_LINE]', '1 2 rate [let rate = 1]'],
  ['[$TM_SELECTED_TEXT] ${TM_SELECTED_TEXT:${1:none}} ${TM_FILENAME:unused}', '[] none tax.test.ts'],
  ['$unknown ${unknown:given}', 'unknown given'],
  ['${TM_FILENAME/(.*)\\..+$/$1/}', 'tax.test'],
  ['${TM_FILEPATH/\\//-/g}', '-shop-tax.test.ts'],
  ['${TM_CURRENT_WORD/(R)(.*)/${1:/upcase}\\/${2:/capitalize}/i}', 'R/Ate'],
  ['${TM_CURRENT_WORD/(x)?(rate)/${1:+no}${2:+yes} ${1:?a:b\\}} ${1:-c} ${2:d}/}', 'yes b} c rate'],
  ['${unknown/^$/empty/}', 'empty'],
  ['${1:Name} ${1/(.*)/${1:/downcase}/}', 'Name name'],
  ['$ ${ ${} ${1 ${1:open ${1|a,b} ${x/(/a/} } 5$', '$ ${ ${} ${1 open ${1|a,b ${x/(/a/} } 5$'],
  ['${1:'.repeat(200), '${1:'.repeat(200)],
])('%s', ([snippet, text]) => expect(snippetText(snippet, place)).toBe(text));
