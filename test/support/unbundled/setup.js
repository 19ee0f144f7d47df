import { beforeEach, vi } from 'vitest';
import { files } from '../../../src/library/describe.ts';
import { derived } from './bundle.js';

// Each test file has a cache of its own, so the code cannot change under one.
Object.assign(derived, await files(), { 'hashes.json': { parser: 'source', product: 'source' } });

// lsap survives an error in a background task, so only its log tells of one.
beforeEach(() => {
  const write = vi.spyOn(process.stderr, 'write');
  return () => {
    const lines = write.mock.calls.map(([text]) => String(text));
    write.mockRestore();
    const error = lines.find((line) => line.includes('lsap: unexpected error'));
    if (error) throw new Error(error);
  };
});
