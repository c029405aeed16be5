import type { Flow, StreamHandle } from '@cellmos/kernel';
import { streamIdOf } from '@cellmos/messages';
import type { Stream } from './stream.ts';

export function reversed({ src, srcPort, dst, dstPort }: Flow): Flow {
  return { src: dst, srcPort: dstPort, dst: src, dstPort: srcPort };
}

/** How far an RTCP port is from its stream's: RTCP uses the same one or the next. */
function portDistance(rtcpPort: number, rtpPort: number): number {
  return rtcpPort === rtpPort || rtcpPort === rtpPort + 1 ? 0 : 1;
}

/** Finds streams by handle, by flow, and by what RTCP says of them. The kernel bounds them. */
export class StreamIndex {
  private readonly byHandle = new Map<StreamHandle, Stream>();
  private readonly groups = new Map<string, Set<Stream>>();

  private static keysOf({ flow, ssrc }: Stream): string[] {
    return [streamIdOf(flow, 0), `${ssrc}@${flow.dst}`];
  }

  add(stream: Stream): void {
    if (stream.handle !== undefined) this.byHandle.set(stream.handle, stream);
    for (const key of StreamIndex.keysOf(stream)) {
      this.groups.set(key, (this.groups.get(key) ?? new Set<Stream>()).add(stream));
    }
  }

  remove(stream: Stream): void {
    if (stream.handle !== undefined) this.byHandle.delete(stream.handle);
    stream.dialog?.streams.delete(stream);
    for (const key of StreamIndex.keysOf(stream)) {
      const group = this.groups.get(key);
      if (group?.delete(stream) && group.size === 0) this.groups.delete(key);
    }
  }

  withHandle(handle: StreamHandle): Stream {
    const stream = this.byHandle.get(handle);
    if (!stream) throw new Error(`the kernel named stream ${handle}, which it never started`);
    return stream;
  }

  onFlow(flow: Flow): Iterable<Stream> {
    return this.groups.get(streamIdOf(flow, 0)) ?? [];
  }

  /** The streams that go the other way. Not every phone sends from the address that it hears on. */
  against(stream: Stream): Stream[] {
    const { flow, dialog } = stream;
    stream.reverseKey ??= streamIdOf(reversed(flow), 0);
    const opposite = [...(this.groups.get(stream.reverseKey) ?? [])];
    if (opposite.length > 0) return opposite;
    return [...(dialog?.streams ?? [])].filter(({ flow: other }) => {
      const fromReceiver = other.src === flow.dst && other.srcPort === flow.dstPort;
      const toSender = other.dst === flow.src && other.dstPort !== flow.dstPort;
      return (
        fromReceiver || (toSender && (other.dstPort === flow.srcPort || other.src === flow.dst))
      );
    });
  }

  /** The stream of an SSRC that goes the way of an RTCP flow. A relay repeats SSRCs on other ports. */
  reportedAlong(rtcp: Flow, ssrc: number): Stream | undefined {
    let best: Stream | undefined;
    let bestDistance = Infinity;
    for (const stream of this.groups.get(`${ssrc}@${rtcp.dst}`) ?? []) {
      const { src, srcPort, dstPort } = stream.flow;
      const distance =
        (src === rtcp.src ? 0 : 1) +
        portDistance(rtcp.srcPort, srcPort) +
        portDistance(rtcp.dstPort, dstPort);
      if (distance > bestDistance) continue;
      best = stream;
      bestDistance = distance;
    }
    return best;
  }
}
