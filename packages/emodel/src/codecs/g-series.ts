// The ITU-T codecs of fixed telephony.
import { codecModes, type Codec, type Sourced } from './codec.ts';
import {
  appendixI,
  appendixIV,
  borrowed,
  estimate,
  framingDelay,
  paperDelay,
  published,
  unconfirmed,
} from './sources.ts';

export const G711_BPL = published(25.1, 'ITU-T G.113 Appendix I, with concealment');
export const G722_BPL = estimate(7.1, 'G.722 at 64 kbit/s with Appendix III concealment, diotic');
export const G729_IE = published(11, 'ITU-T G.113 Appendix I, G.729A with VAD');
export const G729_BPL = published(19, G729_IE.source);
const G723_BPL = appendixI(16.1);
const ADAPTIVE_BPL = estimate(
  15,
  'None is published; midway between G.711 with and without concealment',
);

function g711(name: string, bpl: Sourced): Codec[] {
  return codecModes({ name, delayMs: paperDelay(0.25) }, [[null, 'narrowband', appendixI(0), bpl]]);
}

function g726(kbps: number, ie: Sourced): Codec[] {
  return codecModes({ name: `G726-${kbps}`, delayMs: framingDelay(0.125, 0) }, [
    [null, 'narrowband', ie, ADAPTIVE_BPL],
  ]);
}

export const G_SERIES_CODECS: readonly Codec[] = [
  // The packets do not tell whether a receiver conceals loss; nearly all do.
  ...g711('PCMU', G711_BPL),
  ...g711('PCMA', G711_BPL),
  ...g711('G711-NOPLC', published(4.3, 'ITU-T G.113 Appendix I, without concealment')),
  ...codecModes({ name: 'G722', delayMs: framingDelay(0.125, 1.5), usualKbps: 64 }, [
    [48, 'wideband', appendixIV(31), G722_BPL],
    [56, 'wideband', appendixIV(20), G722_BPL],
    [64, 'wideband', appendixIV(13), G722_BPL],
  ]),
  ...codecModes({ name: 'G7221', delayMs: framingDelay(20, 20), usualKbps: 24 }, [
    [24, 'wideband', appendixIV(19), borrowed(G722_BPL, 'G.722')],
    [32, 'wideband', appendixIV(13), borrowed(G722_BPL, 'G.722')],
  ]),
  ...codecModes({ name: 'G723', delayMs: paperDelay(67.5), usualKbps: 6.3 }, [
    [5.3, 'narrowband', appendixI(19), borrowed(G723_BPL, 'G.723.1 at 6.3 kbit/s')],
    [6.3, 'narrowband', appendixI(15), G723_BPL],
  ]),
  ...g726(16, unconfirmed(50)),
  ...g726(24, unconfirmed(25)),
  ...g726(32, appendixI(7)),
  ...g726(40, unconfirmed(2)),
  ...codecModes({ name: 'G728', delayMs: framingDelay(0.625, 0), usualKbps: 16 }, [
    [12.8, 'narrowband', unconfirmed(20), ADAPTIVE_BPL],
    [16, 'narrowband', unconfirmed(7), ADAPTIVE_BPL],
  ]),
  // G.729 and its Annex A share one bitstream, and only Annex A has a published Bpl.
  ...codecModes({ name: 'G729', delayMs: paperDelay(25) }, [
    [null, 'narrowband', G729_IE, G729_BPL],
  ]),
];
