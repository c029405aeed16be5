export const SAMPLE_RATES_HZ = [8000, 16000] as const;
export type SampleRateHz = (typeof SAMPLE_RATES_HZ)[number];

/** Mono, from -1 to 1. */
export interface Audio {
  sampleRateHz: SampleRateHz;
  samples: Float32Array;
}

export const FULL_SCALE = 32768;

export function fromPcm16(pcm: Int16Array, sampleRateHz: SampleRateHz): Audio {
  return { sampleRateHz, samples: Float32Array.from(pcm, (sample) => sample / FULL_SCALE) };
}

export function toPcm16({ samples }: Audio): Int16Array {
  return Int16Array.from(samples, (sample) =>
    Math.min(Math.max(Math.round(sample * FULL_SCALE), -FULL_SCALE), FULL_SCALE - 1),
  );
}
