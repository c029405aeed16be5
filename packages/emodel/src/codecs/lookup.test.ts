import { expect, it } from 'vitest';
import { accessOfCodec, CODECS, findCodec } from '../index.ts';

it('finds every row by its own name and mode', () => {
  for (const codec of CODECS) expect(findCodec(codec.name, codec.modeKbps)).toBe(codec);
});

it('has exactly one usual mode for each codec', () => {
  const usualNames = CODECS.filter((codec) => codec.usual).map((codec) => codec.name);
  expect(usualNames).toEqual([...new Set(CODECS.map((codec) => codec.name))]);
});

it.each([
  ['AMR-WB', undefined, 12.65],
  ['AMR-WB', null, 12.65],
  ['AMR-WB', 0, 12.65],
  ['AMR-WB', NaN, 12.65],
  ['AMR-WB', 1.75, 6.6],
  ['AMR-WB', 23.4, 23.05],
  ['AMR-WB', 23.5, 23.85],
  ['AMR-WB', 500, 23.85],
  ['AMR', null, 12.2],
  ['EVS', null, 13.2],
  ['PCMA', 64, null],
])('takes %s at %s kbit/s as mode %s', (name, asked, found) => {
  expect(findCodec(name, asked)!.modeKbps).toBe(found);
});

it.each([
  ['G.723.1', 'G723'],
  ['g729a', 'G729'],
  ['amr_wb', 'AMR-WB'],
  ['AMR-NB', 'AMR'],
  ['AAL2-G726-32', 'G726-32'],
  ['G.722.1', 'G7221'],
  ['iLBC', 'ILBC'],
])('knows %s as %s', (alias, name) => {
  expect(findCodec(alias)!.name).toBe(name);
});

it.each(['TELEPHONE-EVENT', 'CN', 'H264', 'AMR-WB+', '', 'constructor'])(
  'does not guess at "%s"',
  (name) => {
    expect(findCodec(name)).toBeUndefined();
  },
);

it('marks what the standards leave open as estimated', () => {
  const marks = (name: string, modeKbps?: number) => {
    const { ie, bpl } = findCodec(name, modeKbps)!;
    return [ie.estimated, bpl.estimated];
  };
  expect(marks('PCMU')).toEqual([false, false]);
  expect(marks('EVS', 24.4)).toEqual([false, false]);
  expect(marks('AMR-WB')).toEqual([false, true]);
  expect(marks('AMR')).toEqual([true, true]);
  expect(marks('EVS', 7.2)).toEqual([true, true]);
  expect(marks('OPUS')).toEqual([true, true]);
});

it('tells VoLTE from VoIP by the codec', () => {
  for (const name of ['AMR', 'AMR-NB', 'AMR-WB', 'EVS']) expect(accessOfCodec(name)).toBe('volte');
  for (const name of ['PCMA', 'G723', 'G729', 'OPUS', 'H264'])
    expect(accessOfCodec(name)).toBe('voip');
});
