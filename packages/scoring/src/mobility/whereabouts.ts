import { AgingMap, endpointKey, handsetKey } from '@cellmos/messages';
import type { Location, TunnelChange } from '@cellmos/messages';
import { accessOf } from './access.ts';
import { byTime, type Move, type Sighting } from './itinerary.ts';

const MOVE_LIMITS = { maxEntries: 500_000, maxAgeMs: 2 * 3_600_000 };
const LOCATION_LIMITS = { maxEntries: 1_000_000, maxAgeMs: 24 * 3_600_000 };
const MAX_PER_HANDSET = 128;
/** Each direction and each probe shows a handover once. A silent direction shows it late. */
const SAME_MOVE_US = 60_000_000;
/** The uplink shows the moment best, unless it was silent for longer than this. */
const MAX_UPLINK_LAG_US = 2_000_000;
/** The downlink passes the probe before the radio, so a shorter gap there is only jitter. */
const MIN_DOWNLINK_GAP_MS = 20;

interface Span {
  fromUs: number;
  toUs: number;
}

interface WitnessedMove extends Move {
  /** When each probe saw it, in each direction. */
  witnesses: Map<string, number>;
}

function insert<T extends { timeUs: number }>(list: T[], added: T): T[] {
  return [...list, added].sort(byTime).slice(-MAX_PER_HANDSET);
}

/** What GTP says of handsets, kept apart from calls because it may come before their signalling. */
export class Whereabouts {
  private readonly moves = new AgingMap<WitnessedMove[]>(MOVE_LIMITS);
  private readonly locations = new AgingMap<Sighting[]>(LOCATION_LIMITS);

  expire(nowUs: number): void {
    this.moves.expire(nowUs);
    this.locations.expire(nowUs);
  }

  /** The end of the tunnel that changed is the base station. Returns the handset's media address. */
  tunnelChange(
    { flow, from, to, gapMs }: TunnelChange,
    timeUs: number,
    probeId: string,
  ): string | undefined {
    if (!flow || !from || !to) return undefined;
    const isUplink = from.src !== to.src;
    const endpoint = isUplink
      ? endpointKey(flow.src, flow.srcPort)
      : endpointKey(flow.dst, flow.dstPort);
    const move: Move = isUplink
      ? { timeUs, from: from.src, to: to.src, gapMs }
      : { timeUs, from: from.dst, to: to.dst, gapMs: gapMs >= MIN_DOWNLINK_GAP_MS ? gapMs : null };

    const witness = `${probeId} ${isUplink}`;
    const apartUs = (other: Move): number => Math.abs(other.timeUs - timeUs);
    const known = this.moves.get(endpoint) ?? [];
    const [twin] = known
      .filter(
        (other) =>
          other.from === move.from && other.to === move.to && apartUs(other) < SAME_MOVE_US,
      )
      .filter(({ witnesses }) => (witnesses.get(witness) ?? timeUs) === timeUs)
      .sort((a, b) => apartUs(a) - apartUs(b));
    if (twin) {
      if (apartUs(twin) > MAX_UPLINK_LAG_US) move.timeUs = Math.min(timeUs, twin.timeUs);
      else if (!isUplink) move.timeUs = twin.timeUs;
      if (twin.gapMs !== null) move.gapMs = Math.max(twin.gapMs, move.gapMs ?? 0);
    }
    const witnesses = (twin?.witnesses ?? new Map<string, number>()).set(witness, timeUs);
    const others = known.filter((other) => other !== twin);
    this.moves.set(endpoint, insert(others, { ...move, witnesses }), timeUs);
    return endpoint;
  }

  location({ handset, access, baseStation }: Location, timeUs: number): void {
    const known = this.locations.get(handset) ?? [];
    if (!access || known.some((other) => other.timeUs === timeUs)) return;
    const sighting: Sighting = {
      timeUs,
      access: accessOf(access.type),
      cell: access.cell || null,
      baseStation: baseStation || null,
      source: 'gtp-c',
      isParting: false,
    };
    this.locations.set(handset, insert(known, sighting), timeUs);
  }

  movesOf(endpoint: string, { fromUs, toUs }: Span): Move[] {
    const known = this.moves.get(endpoint) ?? [];
    return known.filter(({ timeUs }) => timeUs >= fromUs && timeUs <= toUs);
  }

  /** Those within the span, after the last one before it. */
  locationsOf(address: string, { fromUs, toUs }: Span): Sighting[] {
    if (this.locations.size === 0) return [];
    const known = this.locations.get(handsetKey(address)) ?? [];
    const before = known.findLastIndex(({ timeUs }) => timeUs < fromUs);
    return known.slice(Math.max(before, 0)).filter(({ timeUs }) => timeUs <= toUs);
  }
}
