import path from 'node:path';
import type { Planner } from './planner.js';

const DOCUMENT = /\.(md|markdown|mdx|rst|adoc|asciidoc|css|scss|sass|less|mod|work)$/i;
const HISTORY = /^(change|history|news|release)/i;
const TEST_DATA = /(^|\/)(fixtures?|__fixtures__|testdata|__snapshots__)\//;

/** Whether a document describes the present, so that a path in it should follow the move. */
export const isCurrentDocument = (file: string) => DOCUMENT.test(file) && !HISTORY.test(path.basename(file));
export const isTestData = (planner: Planner, file: string) => TEST_DATA.test(planner.display(file));
