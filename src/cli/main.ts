#!/usr/bin/env node
import { runWords } from './run.js';

// Should Node run out of work before there is a status, that is no success.
process.exitCode = 1;
void runWords(process.argv.slice(2)).then((status) => process.exit(status));
