import type { Format } from '@cellmos/assembly/layout';
import {
  FEATURES,
  FrameField,
  MAX_PAYLOAD_BYTES,
  RatingField,
  type DropClass,
} from '@cellmos/assembly/priority/layout';
import { Instance } from '../instance.ts';
import { applySettings, basisName, type PriorityBasis, type PrioritySettings } from './settings.ts';

export interface Rating {
  /** From 0 to `MAX_PRIORITY`. */
  priority: number;
  basis: PriorityBasis;
  /** What a plain silence detector would say: a SID, a clear VAD flag, or a low level. */
  silent: boolean;
  dropClass: DropClass;
}

/** A frame's parameters. The paper's terms are set only under that method. */
export interface FrameParameters {
  frequenciesRadians: number[];
  lags: number[];
  pitchGains: number[];
  codeGainsDb: number[];
  features: number[];
  deltaLpc: number;
  deltaPitch: number;
  deltaPitchGain: number;
  deltaCodeGain: number;
  meanPitchGain: number;
  meanCodeGain: number;
}

let shared: Instance | undefined;

/** Rates the RTP payloads of one stream, in the order sent, each from itself and its past. */
export class PayloadRater {
  private readonly instance = (shared ??= new Instance());
  private readonly call = this.instance.call;
  private readonly state = new Uint8Array(this.call.raterStateBytes.value);
  private readonly field = this.instance.reader(this.call.ratingRecord);

  constructor(
    private readonly format: Format,
    private readonly settings: PrioritySettings = {},
  ) {
    applySettings(this.call, settings);
  }

  /** `missing` counts the packets that never came since the last one. */
  rate(payload: Uint8Array, { missing = 0, marker = false } = {}): Rating {
    if (payload.length > MAX_PAYLOAD_BYTES) {
      throw new RangeError(`a payload of ${payload.length} bytes is over ${MAX_PAYLOAD_BYTES}`);
    }
    const { call, field } = this;
    this.instance.bytes.set(payload, call.payloadInput.value);
    this.withState(() => call.ratePayload(this.format, payload.length, missing, Number(marker)));
    return {
      priority: field(RatingField.Priority),
      basis: basisName(field(RatingField.Basis)),
      silent: field(RatingField.Silent) === 1,
      dropClass: field(RatingField.DropClass),
    };
  }

  /** In place of `rate`: the class of the stream's next packet, whose priority is known. */
  classify(priority: number): DropClass {
    return this.withState(() => this.call.classifyPriority(priority));
  }

  /** All raters share one kernel, which holds a stream's state only for the length of a call. */
  private withState<Result>(run: () => Result): Result {
    const stateAt = this.call.raterState.value;
    applySettings(this.call, this.settings);
    this.instance.bytes.set(this.state, stateAt);
    const result = run();
    this.instance.bytes.copy(this.state, 0, stateAt, stateAt + this.state.length);
    return result;
  }

  /** The last speech frame that any rater read, so call it straight after `rate`. */
  lastFrame(): FrameParameters {
    const record = new Float32Array(
      this.instance.bytes.buffer,
      this.call.frameRecord.value,
      FrameField.Count,
    );
    const one = (field: FrameField): number => record[field] ?? NaN;
    const list = (field: number, count: number): number[] => [
      ...record.subarray(field, field + count),
    ];
    const subframes = one(FrameField.Subframes);
    return {
      frequenciesRadians: list(FrameField.Frequencies, one(FrameField.Order)),
      lags: list(FrameField.Lags, subframes),
      pitchGains: list(FrameField.PitchGains, subframes),
      codeGainsDb: list(FrameField.CodeGainsDb, subframes),
      features: list(FrameField.Features, FEATURES),
      deltaLpc: one(FrameField.DeltaLpc),
      deltaPitch: one(FrameField.DeltaPitch),
      deltaPitchGain: one(FrameField.DeltaPitchGain),
      deltaCodeGain: one(FrameField.DeltaCodeGain),
      meanPitchGain: one(FrameField.MeanPitchGain),
      meanCodeGain: one(FrameField.MeanCodeGain),
    };
  }
}
