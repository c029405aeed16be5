// A cheap stand-in for PESQ's disturbance, for fitting only: loudness differences in Bark bands.
import { SAMPLE_RATE_HZ, type Band } from '../speech/index.ts';

const WINDOW_S = 0.032;
const HOP_S = 0.02;
const BAND_BARK = 0.6;
const EDGES_HZ: Record<Band, [number, number]> = { narrow: [280, 3600], wide: [120, 7000] };
/** Takes speech at -26 dBov to about 80 dB above the threshold of hearing. */
const POWER_GAIN = 85;
const LOUDNESS_EXPONENT = 0.23;
const MASKED_SHARE = 0.25;
/** Added sound annoys more than missing sound: from this ratio, and up to the next. */
const LEAST_ASYMMETRY = 3;
const MOST_ASYMMETRY = 12;
const ASYMMETRY_WEIGHT = 0.31;

const bark = (hz: number): number => 6 * Math.asinh(hz / 600);
const at = (values: Float64Array | Int16Array, index: number): number => values[index] ?? 0;

/** A radix-2 transform in place, which leaves its output in bit-reversed order. */
function transform(re: Float64Array, im: Float64Array, cos: Float64Array, sin: Float64Array): void {
  for (let half = re.length / 2, stride = 1; half >= 1; half /= 2, stride *= 2) {
    for (let start = 0; start < re.length; start += 2 * half) {
      for (let a = start, b = start + half, turn = 0; a < start + half; a++, b++, turn += stride) {
        const dRe = at(re, a) - at(re, b);
        const dIm = at(im, a) - at(im, b);
        re[a] = at(re, a) + at(re, b);
        im[a] = at(im, a) + at(im, b);
        re[b] = dRe * at(cos, turn) + dIm * at(sin, turn);
        im[b] = dIm * at(cos, turn) - dRe * at(sin, turn);
      }
    }
  }
}

/** The power in each band, for every 20 ms. */
export function barkSpectra(samples: Int16Array, band: Band): Float64Array[] {
  const rateHz = SAMPLE_RATE_HZ[band];
  const size = rateHz * WINDOW_S;
  const [lowHz, highHz] = EDGES_HZ[band];
  const bands = Math.floor((bark(highHz) - bark(lowHz)) / BAND_BARK);
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  const cos = re.map((_, index) => Math.cos((2 * Math.PI * index) / size));
  const sin = re.map((_, index) => Math.sin((2 * Math.PI * index) / size));
  const bandAt = new Int16Array(size).map((_, place) => {
    const bits = [...place.toString(2).padStart(Math.log2(size), '0')];
    const hz = (parseInt(bits.reverse().join(''), 2) * rateHz) / size;
    return Math.floor((bark(hz) - bark(lowHz)) / BAND_BARK);
  });
  // Parseval, for one side of the spectrum under a Hann window.
  const scale = (POWER_GAIN * 16) / (3 * size * size);

  return Array.from({ length: samples.length / (rateHz * HOP_S) }, (_, hop) => {
    const start = hop * rateHz * HOP_S;
    for (let index = 0; index < size; index++) {
      re[index] =
        start + index < samples.length
          ? (at(samples, start + index) * (1 - at(cos, index))) / 2
          : 0;
    }
    transform(re, im.fill(0), cos, sin);
    const powers = new Float64Array(bands);
    for (let place = 0; place < size; place++) {
      const index = at(bandAt, place);
      if (index < 0 || index >= bands) continue;
      powers[index] = at(powers, index) + scale * (at(re, place) ** 2 + at(im, place) ** 2);
    }
    return powers;
  });
}

export function disturbance(clean: Float64Array, heard: Float64Array): number {
  let squares = 0;
  let added = 0;
  clean.forEach((power, index) => {
    const heardPower = at(heard, index);
    const [a, b] = [(1 + power) ** LOUDNESS_EXPONENT, (1 + heardPower) ** LOUDNESS_EXPONENT];
    const audible = Math.max(Math.abs(a - b) - MASKED_SHARE * (Math.min(a, b) - 1), 0);
    const asymmetry = ((heardPower + 50) / (power + 50)) ** 1.2;
    squares += audible * audible;
    if (asymmetry >= LEAST_ASYMMETRY) added += audible * Math.min(asymmetry, MOST_ASYMMETRY);
  });
  return Math.sqrt(squares / clean.length) + (ASYMMETRY_WEIGHT * added) / clean.length;
}
