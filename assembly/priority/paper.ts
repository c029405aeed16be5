// The published formula: how far a frame's parameters are from those that concealment would use.
import { RADIANS_PER_UNIT } from './amr-spectrum';
import { Codec, field, frequencies, setField } from './frame';
import { FrameField, MAX_FREQUENCIES, ModelField } from './layout';
import { modelField } from './network';
import { frequenciesOf, Rater } from './state';

const FORMANT_WEIGHT: f32 = 5;
/** AMR's concealment moves the last spectrum this far towards the mean. */
const PULL_TO_MEAN: f32 = 0.1;

const concealed = memory.data(MAX_FREQUENCIES * 4, 4);

/** G.729 3.2.4. With more than ten frequencies, gaps and margins are scaled to match. */
function weightOf(f: usize, index: i32, order: i32): f32 {
  const stretch = <f32>(order + 1) / 11;
  const below: f32 = index == 0 ? (0.04 * Mathf.PI) / stretch : load<f32>(f + index * 4 - 4);
  const above: f32 =
    index == order - 1 ? Mathf.PI - (0.08 * Mathf.PI) / stretch : load<f32>(f + index * 4 + 4);
  const d = (above - below) * stretch - 1;
  return d > 0 ? 1 : 10 * d * d + 1;
}

function deltaLpc(rater: Rater, codec: Codec): f32 {
  for (let index = 0; index < codec.order; index++) {
    let radians = load<f32>(frequenciesOf(rater) + index * 4);
    if (codec.meanFrequencies) {
      const mean = load<f32>(codec.meanFrequencies + index * 4) * RADIANS_PER_UNIT;
      radians += PULL_TO_MEAN * (mean - radians);
    }
    store<f32>(concealed + index * 4, radians);
  }
  let envelope: f32 = 0;
  let most: f32 = 0;
  let mostConcealed: f32 = 0;
  let formant = 0;
  let formantConcealed = 0;
  for (let index = 0; index < codec.order; index++) {
    const w = weightOf(frequencies, index, codec.order);
    const wConcealed = weightOf(concealed, index, codec.order);
    envelope += abs(w - wConcealed);
    if (w > most) formant = index;
    if (wConcealed > mostConcealed) formantConcealed = index;
    most = max(most, w);
    mostConcealed = max(mostConcealed, wConcealed);
  }
  return FORMANT_WEIGHT * <f32>abs(formant - formantConcealed) + envelope;
}

function amplitude(decibels: f32): f32 {
  return Mathf.pow(10, decibels / 20);
}

function addTo(index: FrameField, value: f32): void {
  setField(index, field(index) + value);
}

/** PRIORITY of the frame just read, on the common scale. Its terms stay in the frame record. */
export function paperPriority(rater: Rater, codec: Codec): f32 {
  setField(FrameField.DeltaLpc, deltaLpc(rater, codec));
  for (let term = FrameField.DeltaPitch; term <= FrameField.MeanCodeGain; term++) setField(term, 0);

  const share: f32 = 1 / <f32>codec.subframes;
  let lag = nearest(rater.lag);
  let pitchGain = rater.pitchGain;
  let codeGain = amplitude(rater.codeGainDb);
  for (let subframe = 0; subframe < codec.subframes; subframe++) {
    lag += codec.lagStep;
    pitchGain *= codec.pitchGainKept;
    codeGain *= codec.codeGainKept;
    const gp = field(FrameField.PitchGains + subframe);
    const gc = amplitude(field(FrameField.CodeGainsDb + subframe));
    addTo(FrameField.DeltaPitch, share * abs(field(FrameField.Lags + subframe) - lag));
    addTo(FrameField.DeltaPitchGain, share * abs(gp - pitchGain));
    addTo(FrameField.DeltaCodeGain, share * abs(gc - codeGain));
    addTo(FrameField.MeanPitchGain, share * gp);
    addTo(FrameField.MeanCodeGain, share * gc);
  }

  const scale = modelField(codec.model, ModelField.CodeGainScale);
  const voiceGain = (field(FrameField.MeanPitchGain) + scale * field(FrameField.MeanCodeGain)) / 2;
  if (voiceGain < modelField(codec.model, ModelField.SilenceGain)) return 0;
  const deltaGain =
    (field(FrameField.DeltaPitchGain) + scale * field(FrameField.DeltaCodeGain)) / 2;
  const priority = field(FrameField.DeltaLpc) + field(FrameField.DeltaPitch) + deltaGain;
  return priority * modelField(codec.model, ModelField.PaperScale);
}
