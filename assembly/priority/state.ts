import { Format } from '../layout';
import { MAX_FREQUENCIES } from './layout';

/** What a stream's decoder would remember. All zeros is a new stream. */
@unmanaged
export class Rater {
  /** The format plus one, without AMR's framing, that the rest describes. */
  codec: u8;
  /** Rises with each payload that looks encrypted. */
  doubt: u8;
  /** The last L0 of G.729. */
  predictor: u8;
  inTalkspurt: bool;
  hadMarker: bool;
  fromBitstream: bool;
  priority: f32;

  // The last subframe.
  lag: f32;
  pitchGain: f32;
  codeGainDb: f32;
  excitation: f32;
  /** The gain predictor's memory in dB, the newest first. */
  correction1: f32;
  correction2: f32;
  correction3: f32;
  correction4: f32;

  // The last frame.
  levelDb: f32;
  voicing: f32;
  /** 1 after a SID, and halved by each frame. */
  freshness: f32;
  /** The talker's level, which makes the features independent of the line's gain. */
  talkerDb: f32;
}

const FREQUENCIES = (offsetof<Rater>() + 15) & ~15;
const RESIDUALS = FREQUENCIES + MAX_FREQUENCIES * 4;
/** G.729 keeps four rows of ten i16, and AMR one of sixteen. */
export const RESIDUAL_BYTES = 80;
export const RATER_BYTES = <u32>RESIDUALS + RESIDUAL_BYTES;

/** The last frame's frequencies in radians, as f32. */
export function frequenciesOf(rater: Rater): usize {
  return changetype<usize>(rater) + FREQUENCIES;
}

/** The spectrum predictor's memory. */
export function residualsOf(rater: Rater): usize {
  return changetype<usize>(rater) + RESIDUALS;
}

export function codecOf(format: Format): u8 {
  return <u8>(format <= Format.AmrOctet ? format & ~1 : format) + 1;
}
