// Ryu's test: G.711 in 10 ms packets, when the delay begins to vary.
import { Scheduler, type Policy } from '@cellmos/kernel';
import { Random } from '@cellmos/simulator';
import { markdownTable } from '../markdown.ts';
import { mean } from '../statistics.ts';

const POLICIES: Policy[] = ['fuzzy', 'ramjee-1', 'ramjee-2', 'ramjee-3', 'ramjee-4'];
const VARIATIONS_MS = [15, 40, 70, 110, 150, 180];
const PACKET_MS = 10;
const CALM_MS = 30_000;
const CALM_VARIATION_MS = 2;
const ROUGH_MS = 60_000;
/** The line's final level is its mean over this much of the end. */
const STEADY_MS = 30_000;
const SETTLED_SHARE = 0.9;
/** P.59's mean talkspurt and pause, with hangover. Ramjee's policies adapt only between them. */
const TALKSPURT_MS = 1004;
const PAUSE_MS = 1587;
const SEEDS = 20;

interface Packet {
  sentMs: number;
  transitMs: number;
  begins: boolean;
}

/** In order of arrival. A talkspurt begins at time 0, when the delay starts to vary. */
function packetsOf(variationMs: number, random: Random): Packet[] {
  const packets: Packet[] = [];
  const inPackets = (meanMs: number): number =>
    PACKET_MS * Math.ceil(random.exponential(meanMs) / PACKET_MS);
  for (const [fromMs, toMs, spreadMs] of [
    [-CALM_MS, -PAUSE_MS, CALM_VARIATION_MS],
    [0, ROUGH_MS, variationMs],
  ] as const) {
    for (let sentMs: number = fromMs; sentMs < toMs; sentMs += inPackets(PAUSE_MS)) {
      const endMs = Math.min(sentMs + inPackets(TALKSPURT_MS), toMs);
      for (let begins = true; sentMs < endMs; sentMs += PACKET_MS, begins = false) {
        packets.push({ sentMs, transitMs: random.between(0, spreadMs), begins });
      }
    }
  }
  return packets.sort((a, b) => a.sentMs + a.transitMs - b.sentMs - b.transitMs);
}

function play(policy: Policy, packets: Packet[]): number[] {
  let scheduler: Scheduler | undefined;
  const played = packets.map(({ sentMs, transitMs, begins }) => {
    const timeMs = sentMs + transitMs;
    scheduler ??= new Scheduler({ policy, bufferMs: 0, packetMs: PACKET_MS }, timeMs, transitMs);
    const lineMs = scheduler.admit(timeMs, transitMs, begins);
    return { sentMs, lineMs, late: transitMs > lineMs };
  });
  scheduler?.close();

  const rough = played.filter(({ sentMs }) => sentMs >= 0);
  const steady = rough.filter(({ sentMs }) => sentMs >= ROUGH_MS - STEADY_MS);
  const levelMs = mean(steady.map(({ lineMs }) => lineMs));
  const settled = rough.find(({ lineMs }) => lineMs >= SETTLED_SHARE * levelMs);
  return [
    (settled?.sentMs ?? ROUGH_MS) / 1000,
    100 * mean(rough.map(({ late }) => Number(late))),
    levelMs,
    Math.sqrt(mean(steady.map(({ lineMs }) => (lineMs - levelMs) ** 2))),
  ];
}

export function studyFuzzy(): string {
  const figures = [
    ['Settling time, s', 2],
    ['Late loss, %', 2],
    ['Delay, ms', 0],
    ['Unsteadiness, ms', 1],
  ] as const;
  const runs = POLICIES.map((policy) =>
    VARIATIONS_MS.map((variationMs) =>
      Array.from({ length: SEEDS }, (_, seed) =>
        play(policy, packetsOf(variationMs, new Random(1000 * variationMs + seed))),
      ),
    ),
  );
  const rows = figures.flatMap(([title, digits], figure) =>
    POLICIES.map((policy, index) => [
      index === 0 ? title : '',
      `\`${policy}\``,
      ...(runs[index] ?? []).map((seeds) =>
        mean(seeds.map((run) => run[figure] ?? NaN)).toFixed(digits),
      ),
    ]),
  );
  return markdownTable(['Figure', 'Policy', ...VARIATIONS_MS.map((ms) => `${ms} ms`)], rows);
}
