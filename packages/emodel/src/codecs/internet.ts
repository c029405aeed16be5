// Codecs that G.113 does not rate: every value here is an estimate.
import { codecModes, type Codec, type Sourced } from './codec.ts';
import { G711_BPL, G722_BPL, G729_BPL, G729_IE } from './g-series.ts';
import { EVS_24_BPL } from './mobile.ts';
import { borrowed, estimate, framingDelay } from './sources.ts';

function alahmadi(value: number): Sourced {
  return estimate(value, 'Research value: Alahmadi et al. (2020), at second hand');
}

function michael(value: number): Sourced {
  return estimate(value, 'Research value: Michael, Mittag and Möller (2021), at second hand');
}

function vendors(value: number): Sourced {
  return estimate(value, 'Attributed to vendors of monitors; not confirmed');
}

const OPUS_BPL = borrowed(EVS_24_BPL, 'EVS 24.4');
const OPUS_DELAY = estimate(26.5, 'A frame of 20 ms and 6.5 ms of look-ahead');
const UNCOMPRESSED_IE = estimate(0, 'Uncompressed audio');

export const INTERNET_CODECS: readonly Codec[] = [
  ...codecModes({ name: 'OPUS', delayMs: OPUS_DELAY, usualKbps: 32 }, [
    [6, 'narrowband', alahmadi(23), alahmadi(24.6)],
    [7, 'narrowband', alahmadi(21.3), alahmadi(22.5)],
    [8, 'narrowband', alahmadi(16), alahmadi(20.2)],
    [9, 'narrowband', alahmadi(11.7), alahmadi(18.9)],
    [11, 'wideband', alahmadi(28.4), alahmadi(23.9)],
    [12, 'wideband', alahmadi(23.3), alahmadi(22.2)],
    [13, 'wideband', alahmadi(20), alahmadi(19.5)],
    [16, 'fullband', michael(21.96), OPUS_BPL],
    [24, 'fullband', michael(9.82), OPUS_BPL],
    [32, 'fullband', michael(2.58), OPUS_BPL],
    [48, 'fullband', michael(0), OPUS_BPL],
  ]),
  ...codecModes({ name: 'ILBC', delayMs: framingDelay(30, 10), usualKbps: 13.33 }, [
    [13.33, 'narrowband', vendors(11), vendors(32)],
  ]),
  ...codecModes({ name: 'ILBC', delayMs: framingDelay(20, 5) }, [
    [15.2, 'narrowband', vendors(10), vendors(32)],
  ]),
  ...codecModes({ name: 'SPEEX', delayMs: framingDelay(20, 10) }, [
    [null, 'narrowband', borrowed(G729_IE, 'G.729A'), borrowed(G729_BPL, 'G.729A')],
  ]),
  // One channel at 8, 16 and 48 kHz.
  ...codecModes({ name: 'L16', delayMs: framingDelay(0.125, 0), usualKbps: 128 }, [
    [128, 'narrowband', UNCOMPRESSED_IE, borrowed(G711_BPL, 'G.711 with concealment')],
    [256, 'wideband', UNCOMPRESSED_IE, borrowed(G722_BPL, 'G.722')],
    [768, 'fullband', UNCOMPRESSED_IE, OPUS_BPL],
  ]),
];
