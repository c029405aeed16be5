import { expect, it } from 'vitest';
import { codecTable, lookupIn, parseCodecOverride } from '../index.ts';
import { FITTED } from './fitted.ts';

it('keeps every fitted value out of the standard profile', () => {
  expect(JSON.stringify(codecTable('calibrated'))).toContain(FITTED.source);
  expect(JSON.stringify(codecTable('standard'))).not.toContain(FITTED.source);
});

it('never replaces a published Ie or Bpl, or the burst rule of G.107', () => {
  const calibrated = lookupIn(codecTable('calibrated'));
  for (const codec of codecTable('standard')) {
    const fitted = calibrated(codec.name, codec.modeKbps)!;
    if (!codec.ie.estimated) expect(fitted.ie).toEqual(codec.ie);
    if (!codec.bpl.estimated) expect(fitted.bpl).toEqual(codec.bpl);
    if (codec.band === 'narrowband') expect(fitted.burstExponent.value).toBe(1);
  }
});

it('overrides every mode or one, and the later override wins', () => {
  const overrides = ['amr-nb:bpl=20,delay-ms=40', ' AMR@7.40: Ie = 3, bpl=21 '];
  const find = lookupIn(codecTable('standard', overrides.map(parseCodecOverride)));
  const values = (kbps: number) => {
    const { ie, bpl, delayMs } = find('AMR', kbps)!;
    return [ie.value, bpl.value, delayMs.value];
  };
  expect(values(12.2)).toEqual([5, 20, 40]);
  expect(values(7.4)).toEqual([3, 21, 40]);
  expect(find('AMR')!.bpl.source).toMatch(/Overridden/);
  expect(find('AMR-WB')!.bpl.value).toBe(4.3);
});

it.each([
  ['AMR', /looks like/],
  ['AMR@fast:ie=1', /looks like/],
  ['AMR@12:ie=1', /no mode of 12/],
  ['VP8:ie=1', /not a known codec/],
  ['AMR:constructor=1', /cannot be overridden/],
  ['AMR:ie=', /ie must be a number/],
  ['AMR:ie=1=2', /ie must be a number/],
  ['AMR:ie=96', /from 0 to 95/],
])('refuses the override %s', (text, message) => {
  expect(() => parseCodecOverride(text)).toThrow(message);
});
