import fc from 'fast-check';

/** Checks a property on seeded inputs. The seed is not configured globally, since fast tests share their modules. */
export const holds = (...property) => fc.assert(fc.property(...property), { seed: 20261221, numRuns: 1000 });

/** Short lists of the given choices. */
export const pieces = (...choices) => fc.array(fc.constantFrom(...choices), { maxLength: 30 });
