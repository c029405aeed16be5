/** What a network did to a run of packets. */
export interface NetworkTrace {
  packetMs: number;
  /** In the order sent. Null is a lost packet. */
  delaysMs: (number | null)[];
}

export interface NetworkConditions {
  delayMs: number;
  /** The delay's standard deviation. */
  jitterMs: number;
  lossPercent: number;
  /** G.107's BurstR: 1 is random loss. */
  burstRatio?: number;
  packetMs?: number;
}

/** Uniform in [0, 1). */
export interface RandomSource {
  next(): number;
}

/** The shape beyond which a gamma distribution is as good as a constant. */
const MAX_SHAPE = 1e8;

function normal(random: RandomSource): number {
  return Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
}

/** Marsaglia and Tsang (2000), with a scale of 1. */
function gamma(shape: number, random: RandomSource): number {
  if (shape < 1) return gamma(shape + 1, random) * random.next() ** (1 / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const x = normal(random);
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(random.next()) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

/** Independent gamma-distributed delays, and losses from a two-state chain. */
export function simulateNetwork(
  { delayMs, jitterMs, lossPercent, burstRatio = 1, packetMs = 20 }: NetworkConditions,
  durationMs: number,
  random: RandomSource,
): NetworkTrace {
  const shape = jitterMs > 0 ? Math.min((delayMs / jitterMs) ** 2, MAX_SHAPE) : 0;
  const loss = lossPercent / 100;
  let lost = false;
  const delaysMs = Array.from({ length: Math.ceil(durationMs / packetMs) }, () => {
    lost = random.next() < (lost ? 1 - (1 - loss) / burstRatio : loss / burstRatio);
    const drawnMs = shape > 0 ? (gamma(shape, random) * delayMs) / shape : delayMs;
    return lost ? null : drawnMs;
  });
  return { packetMs, delaysMs };
}
