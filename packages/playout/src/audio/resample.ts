/** The filter reaches this many samples of the lower rate to each side. */
const REACH = 24;
const PASSBAND = 0.94;
const TABLE_STEPS = 256;

/** Half of a Blackman-windowed sinc. */
const KERNEL = Float32Array.from({ length: REACH * TABLE_STEPS + 1 }, (_, step) => {
  const x = (Math.PI * step) / TABLE_STEPS;
  const window = 0.42 + 0.5 * Math.cos(x / REACH) + 0.08 * Math.cos((2 * x) / REACH);
  return (step === 0 ? PASSBAND : Math.sin(PASSBAND * x) / x) * window;
});

export function resample(samples: Float32Array, fromHz: number, toHz: number): Float32Array {
  if (fromHz === toHz) return samples;
  const step = fromHz / toHz;
  const width = Math.max(step, 1);
  return new Float32Array(Math.round(samples.length / step)).map((_, index) => {
    const centre = index * step;
    const last = Math.min(centre + REACH * width, samples.length - 1);
    let sum = 0;
    for (let at = Math.max(Math.ceil(centre - REACH * width), 0); at <= last; at++) {
      const tap = KERNEL[Math.round((Math.abs(at - centre) / width) * TABLE_STEPS)] ?? 0;
      sum += tap * (samples[at] ?? 0);
    }
    return sum / width;
  });
}
