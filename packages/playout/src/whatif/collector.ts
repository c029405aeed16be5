import { accessOfCodec } from '@cellmos/emodel';
import { CONTINUES_WITHIN_US } from '@cellmos/scoring';
import type { CallRecord, Mobility, RowSink, StreamWindow } from '@cellmos/scoring';
import type { ReplayStream, ReplayWindow } from './window.ts';

/** About 2,800 hours of one stream, in about 2 GB. Beyond it, windows are counted and not kept. */
const MAX_COLLECTED_WINDOWS = 2_000_000;

type Identity = Pick<
  StreamWindow,
  'src' | 'srcPort' | 'dst' | 'dstPort' | 'ssrc' | 'callId' | 'callKey' | 'codec'
>;

export interface CollectedStream extends ReplayStream {
  identity: Identity;
  /** `cell` is the cell whose radio link the packets had crossed, if any. */
  windows: (ReplayWindow & { cell: string | null })[];
}

/** For a stream that no call claims. */
export function assumedMobility(codec: string | null): Mobility {
  return accessOfCodec(codec ?? '') === 'volte' ? 'stationary' : 'fixed';
}

/** Keeps the timing of a capture's streams, with no store. */
export class StreamCollector implements RowSink {
  windowsLeftOut = 0;
  private kept = 0;
  private readonly byId = new Map<string, CollectedStream[]>();
  private readonly mobilities = new Map<string | null, Mobility>();

  call({ callKey, mobility }: CallRecord): void {
    if (this.mobilities.size < MAX_COLLECTED_WINDOWS || this.mobilities.has(callKey))
      this.mobilities.set(callKey, mobility);
  }

  window(row: StreamWindow): void {
    if (row.packets === 0) return;
    if (this.kept === MAX_COLLECTED_WINDOWS) {
      this.windowsLeftOut++;
      return;
    }
    this.kept++;
    const { src, srcPort, dst, dstPort, ssrc, callId, callKey, codec, startUs } = row;
    const { clockHz, modeKbps, packetMs, lost, onwardLossPercent, rttMs, delayMs } = row;
    const link = row.links.find(({ source, silent }) => source === 'rtp' && !silent);
    const earlier = this.byId.get(row.streamId) ?? [];
    this.byId.set(row.streamId, earlier);
    let stream = earlier.findLast(
      ({ identity, windows }) =>
        identity.callKey === callKey ||
        (identity.callKey === null &&
          Math.abs(startUs - (windows.at(-1)?.startUs ?? 0)) < CONTINUES_WITHIN_US),
    );
    const identity = { src, srcPort, dst, dstPort, ssrc, callId, callKey, codec };
    if (!stream) {
      stream = { identity, mobility: link?.mobility ?? assumedMobility(codec), windows: [] };
      earlier.push(stream);
    }
    stream.identity = { ...identity, codec: stream.identity.codec ?? codec };
    stream.windows.push({
      ...{ startUs, codec, clockHz, modeKbps, packetMs, lost, onwardLossPercent, rttMs, delayMs },
      timing: row.timing,
      cell: link?.cell ?? null,
    });
  }

  /** In the order that they began. */
  streams(): CollectedStream[] {
    return [...this.byId.values()]
      .flat()
      .map(({ identity, mobility, windows }) => ({
        identity,
        mobility: this.mobilities.get(identity.callKey) ?? mobility,
        windows: windows.toSorted((a, b) => a.startUs - b.startUs),
      }))
      .sort((a, b) => (a.windows[0]?.startUs ?? 0) - (b.windows[0]?.startUs ?? 0));
  }

  /** The streams that crossed the cell's radio, counting only their time in it. */
  streamsOfCell(cell: string): ReplayStream[] {
    return this.streams()
      .filter(({ windows }) => windows.some((window) => window.cell === cell))
      .map(({ mobility, windows }) => ({
        mobility,
        windows: windows.map((window) => ({ ...window, counts: window.cell === cell })),
      }));
  }
}
