import { expect, it } from 'vitest';
import { returnAddress } from './sign-in-address.ts';

const ORIGIN = 'http://127.0.0.1:8080';

it('returns to the page and view that the user was on', () => {
  expect(returnAddress('/cell/?id=1&last=1h', ORIGIN)).toBe(`${ORIGIN}/cell/?id=1&last=1h`);
});

it.each(['', '//a.example/', '/\\a.example', 'javascript:0', 'http://', '/sign-in'])(
  'takes %j to the overview',
  (next) => expect(returnAddress(next, ORIGIN)).toBe(`${ORIGIN}/`),
);
