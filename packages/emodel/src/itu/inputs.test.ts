import { expect, it } from 'vitest';
import { g107, g1071, g1072 } from '../index.ts';

it.each([
  [{ Ta: NaN }, 'Ta must be a finite number, not NaN'],
  [{ T: -1 }, 'T must be 0 or more, not -1'],
  [{ Ppl: 101 }, 'Ppl must be at most 100, not 101'],
  [{ Bpl: 0 }, 'Bpl must be above 0, not 0'],
])('refuses %o in every model', (input, message) => {
  for (const model of [g107, g1071, g1072]) expect(() => model(input)).toThrow(message);
});

it('derives LSTR from STMR and Dr unless it is given', () => {
  expect(g107({ STMR: 11, Dr: -2, Pr: 60 })).toEqual(g107({ STMR: 11, LSTR: 9, Pr: 60 }));
  expect(g107({ LSTR: 13, Pr: 60 }).R).toBeLessThan(g107({ Pr: 60 }).R);
});

it('applies the fullband burst term only with a Brf and with loss', () => {
  const evs = { Ie: 17.1, Bpl: 11.7, BurstR: 4 };
  expect(g1072({ ...evs, Ppl: 2 })).toEqual(g1072({ ...evs, Ppl: 2, BurstR: 1 }));
  expect(g1072({ ...evs, Brf: 3.28 }).IeEff).toBe(17.1);
  expect(g1072({ ...evs, Ppl: 2, Brf: 0.1 }).IeEff).toBeCloseTo(132, 9);
  expect(() => g1072({ Brf: 0 })).toThrow('Brf must be');
});
