import { expect, it } from 'vitest';
import { markdownTable } from './markdown.ts';

it('lays out a table and keeps a bar inside its cell', () => {
  expect(markdownTable(['a', 'long'], [['x|y', 1]])).toBe(
    '| a    | long |\n| ---- | ---- |\n| x\\|y | 1    |',
  );
});
