import { describe, expect, test } from 'vitest';
import { project } from '../support/fixture.js';
import { surfaceBreaks } from './compare.js';
import { recorded, TODAY } from './release.js';
import { surfaceOf } from './surface.js';
import { typingBreaks, typingsOf } from './typings.js';

const releases = recorded('surface');
const paths = releases.flatMap(([, { templateVariables }]) => Object.values(templateVariables).flat());
const templateNames = [...new Set(paths.map((path) => /^\w+/.exec(path)[0]))];
let today;

describe.for(releases)('release %s', ([, released]) => {
  test("its public surface is a subset of today's", { timeout: 600_000 }, async () => {
    today ??= await surfaceOf(TODAY, templateNames);
    expect(surfaceBreaks(released, today)).toEqual([]);
  });

  test('code written against its typings still compiles', (context) => {
    const requests = Object.keys(released.requests);
    expect(typingBreaks(released.typings, typingsOf(TODAY), requests, project(context))).toEqual([]);
  });
});
