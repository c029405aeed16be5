// What the fitted model is told of a frame. Describing a frame also makes it the stream's last.
import { greater, lesser } from '../extremes';
import { Codec, field, frameRecord, frequencies, setField } from './frame';
import { FrameField } from './layout';
import { sumOf } from './network';
import { frequenciesOf, Rater } from './state';

/** The excitation of speech at a usual level, and the least that is taken for a talker. */
export const USUAL_TALKER_DB: f32 = 48;
const LEAST_TALKER_DB: f32 = 25;
const TALKER_RANGE_DB: f32 = 15;
/** How fast it follows a frame below that range, within it, and above the talker. */
const TALKER_RATES = memory.data<f32>([0, 0.006, 0.05]);
const TALKER_LEAK_DB: f32 = 0.002;

/** Read as an integer, a float is its own logarithm to within 0.26 dB of power. */
const BITS_PER_DB: f32 = <f32>(1 << 23) / 3.0103;
const BITS_OF_ONE: f32 = <f32>(127 << 23);
const LEAST_GAP_RADIANS: f32 = 0.02;
/** The adaptive codebook hands on at most this share of the excitation's energy. */
const MAX_CARRIED: f32 = 0.9;
const MAX_LAG_CHANGE: f32 = 0.3;

/** Sixteen lanes set and sixteen clear: a window on it selects the first so many. */
// prettier-ignore
const LEADING = memory.data<i32>([
  -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1,
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
]);

export function decibelsOf(power: f32): f32 {
  return (<f32>reinterpret<i32>(power) - BITS_OF_ONE) * (1 / BITS_PER_DB);
}

function powerOf(decibels: f32): f32 {
  return reinterpret<f32>(<i32>(decibels * BITS_PER_DB + BITS_OF_ONE));
}

export function setFeature(index: i32, value: f32): void {
  setField(FrameField.Features + index, value);
}

/** Features 0 to 2, which every codec has: the level now and before, and a recent SID. */
export function describeLevel(rater: Rater, levelDb: f32): void {
  const aboveDb = levelDb - rater.talkerDb;
  setFeature(0, greater(aboveDb, -50));
  setFeature(1, greater(rater.levelDb - rater.talkerDb, -50));
  setFeature(2, rater.freshness);
  const band = <usize>(aboveDb > -TALKER_RANGE_DB) + <usize>(aboveDb > 0);
  const followed = load<f32>(TALKER_RATES + 4 * band);
  rater.talkerDb = greater(rater.talkerDb + followed * aboveDb - TALKER_LEAK_DB, LEAST_TALKER_DB);
  rater.levelDb = levelDb;
  // Halving for ever would reach the denormal numbers, which are slow.
  rater.freshness = rater.freshness > 0.01 ? rater.freshness * 0.5 : 0;
}

/** Close frequencies are a resonance: they raise the level, and their movement is heard most. */
function describeSpectrum(rater: Rater, order: i32): void {
  let gapsDb = f32x4.splat(0);
  let movement = f32x4.splat(0);
  let lower = f32x4.splat(0);
  for (let index = 0; index < order; index += 4) {
    const inside = v128.load(LEADING + (16 - order + index) * 4);
    const now = v128.load(frequencies + index * 4);
    const below = v128.shuffle<f32>(lower, now, 3, 4, 5, 6);
    const gap = f32x4.pmax(f32x4.sub(now, below), f32x4.splat(LEAST_GAP_RADIANS));
    const moved = f32x4.abs(f32x4.sub(now, v128.load(frequenciesOf(rater) + index * 4)));
    const logarithm = f32x4.sub(f32x4.convert_i32x4_s(gap), f32x4.splat(BITS_OF_ONE));
    gapsDb = f32x4.add(gapsDb, v128.and(logarithm, inside));
    movement = f32x4.add(movement, v128.and(f32x4.div(moved, gap), inside));
    v128.store(frequenciesOf(rater) + index * 4, now);
    lower = now;
  }
  setFeature(3, sumOf(gapsDb) * (1 / BITS_PER_DB));
  setFeature(4, sqrt(sumOf(movement)));
  setFeature(5, field(FrameField.Frequencies + 1));
}

/** The mean codebook gain of the last frame described. */
export let codeGainDb: f32 = 0;

export function describeFrame(rater: Rater, codec: Codec, voiceActive: bool): void {
  describeSpectrum(rater, codec.order);
  const last = codec.subframes - 1;
  let excitation = rater.excitation;
  let energy: f32 = 0;
  for (let subframe = 0; subframe <= last; subframe++) {
    const pitchGain = field(FrameField.PitchGains + subframe);
    const carried = lesser(pitchGain * pitchGain, MAX_CARRIED);
    excitation = carried * excitation + powerOf(field(FrameField.CodeGainsDb + subframe));
    energy += excitation;
  }

  const inside = v128.load(LEADING + (15 - last) * 4);
  const share: f32 = last == 1 ? 0.5 : 0.25;
  const lags = v128.load(frameRecord + FrameField.Lags * 4);
  const lagBefore = f32x4.splat(rater.lag);
  const change = f32x4.div(f32x4.abs(f32x4.sub(lags, lagBefore)), lagBefore);
  const lagChange = sumOf(v128.and(f32x4.pmin(change, f32x4.splat(MAX_LAG_CHANGE)), inside));
  const voicing =
    share * sumOf(v128.and(v128.load(frameRecord + FrameField.PitchGains * 4), inside));
  codeGainDb = share * sumOf(v128.and(v128.load(frameRecord + FrameField.CodeGainsDb * 4), inside));
  const lastDb = field(FrameField.CodeGainsDb + last);

  setFeature(6, greater(codeGainDb - rater.talkerDb, -50));
  setFeature(7, codeGainDb - rater.codeGainDb);
  setFeature(8, lastDb - codeGainDb);
  setFeature(9, decibelsOf(excitation) - decibelsOf(rater.excitation));
  setFeature(10, voicing);
  setFeature(11, rater.voicing);
  setFeature(12, field(FrameField.PitchGains + last));
  setFeature(13, share * lagChange);
  setFeature(14, field(FrameField.Lags + last));
  setFeature(15, <f32>voiceActive);
  describeLevel(rater, decibelsOf(share * energy));

  rater.excitation = excitation;
  rater.voicing = voicing;
  rater.lag = field(FrameField.Lags + last);
  rater.pitchGain = field(FrameField.PitchGains + last);
  rater.codeGainDb = lastDb;
}
