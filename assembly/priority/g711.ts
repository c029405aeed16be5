// G.711 has no parameters, so the level and the spectral tilt are measured from its samples.
import { decibelsOf, describeLevel, setFeature } from './features';
import { setField } from './frame';
import { FEATURES, FrameField } from './layout';
import { Rater } from './state';

export const G711_LEAST_BYTES: u32 = 40;
const PARTS: u32 = 4;
/** Takes the level of samples to about that of a CELP codec's excitation. */
const PREDICTION_GAIN_DB: f32 = 20;
/** Random octets are this loud and this white, and speech is seldom both. */
const NOISE_DB: f32 = 77 - PREDICTION_GAIN_DB;
const NOISE_CORRELATION: f32 = 0.3;

/** Each octet's 16-bit value as f32: 256 of mu-law, then 256 of A-law. */
const SAMPLES = memory.data(512 * 4, 4);
for (let octet = 0; octet < 256; octet++) {
  const mu = ~octet;
  const muSize = ((((mu & 15) << 3) + 132) << ((mu >> 4) & 7)) - 132;
  const a = octet ^ 0x55;
  const segment = (a >> 4) & 7;
  const aSize = segment ? (((a & 15) << 4) + 264) << (segment - 1) : ((a & 15) << 4) + 8;
  store<f32>(SAMPLES + octet * 4, <f32>(octet & 0x80 ? muSize : -muSize));
  store<f32>(SAMPLES + (256 + octet) * 4, <f32>(octet & 0x80 ? aSize : -aSize));
}

function levelOf(energy: f32, samples: u32): f32 {
  return decibelsOf(energy / <f32>samples + 1) - PREDICTION_GAIN_DB;
}

/** Sets the features of a payload. Returns false if it sounds like encrypted data. */
export function describeSamples(rater: Rater, aLaw: bool, at: usize, bytes: u32): bool {
  const table = SAMPLES + (aLaw ? 1024 : 0);
  const partBytes = bytes / PARTS;
  let energy: f32 = 1;
  let product: f32 = 0;
  let before: f32 = 0;
  for (let part: u32 = 0; part < PARTS; part++) {
    let partEnergy: f32 = 0;
    for (const end = at + partBytes; at < end; at++) {
      const sample = load<f32>(table + <usize>load<u8>(at) * 4);
      partEnergy += sample * sample;
      product += sample * before;
      before = sample;
    }
    energy += partEnergy;
    const partDb = levelOf(partEnergy, partBytes);
    setFeature(3 + part, partDb - rater.codeGainDb);
    if (part == PARTS - 1) rater.codeGainDb = partDb;
  }
  const levelDb = levelOf(energy, partBytes * PARTS);
  const correlation = product / energy;
  const tiltDb = decibelsOf(1.001 - correlation);
  setFeature(7, tiltDb);
  setFeature(8, rater.voicing);
  setFeature(9, abs(tiltDb - rater.voicing));
  setFeature(10, abs(levelDb - rater.levelDb));
  for (let unused = 11; unused < FEATURES; unused++) setFeature(unused, 0);
  describeLevel(rater, levelDb);
  rater.voicing = tiltDb;
  setField(FrameField.Order, 0);
  setField(FrameField.Subframes, 1);
  setField(FrameField.CodeGainsDb, levelDb);
  return levelDb < NOISE_DB || abs(correlation) > NOISE_CORRELATION;
}
