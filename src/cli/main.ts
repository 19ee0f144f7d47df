#!/usr/bin/env node
import { enableCodeCache } from './code-cache.js';

enableCodeCache();
// Should Node run out of work before there is a status, that is no success.
process.exitCode = 1;
void import('./run.js').then(async ({ runWords }) => process.exit(await runWords(process.argv.slice(2))));
