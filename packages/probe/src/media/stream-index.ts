import type { Flow, StreamHandle } from '@cellmos/kernel';
import { endpointKey } from '@cellmos/messages';
import type { Stream } from './stream.ts';

const NO_STREAMS: readonly Stream[] = [];

export function reversed({ src, srcPort, dst, dstPort }: Flow): Flow {
  return { src: dst, srcPort: dstPort, dst: src, dstPort: srcPort };
}

function goesFrom({ flow }: Stream, address: string, port: number): boolean {
  return flow.srcPort === port && flow.src === address;
}

/** The same for both directions. */
function pathKey({ src, srcPort, dst, dstPort }: Flow): string {
  const from = endpointKey(src, srcPort);
  const to = endpointKey(dst, dstPort);
  const isForward = srcPort === dstPort ? src < dst : srcPort < dstPort;
  return isForward ? `${from} ${to}` : `${to} ${from}`;
}

/** A hash, since some senders all use one SSRC, and a number is found faster than a text. */
function reportKey(ssrc: number, dst: string): number {
  let key = ssrc | 0;
  for (let at = 0; at < dst.length; at++) key = (Math.imul(key, 31) + dst.charCodeAt(at)) | 0;
  return key;
}

/** How far an RTCP port is from its stream's: RTCP uses the same one or the next. */
function portDistance(rtcpPort: number, rtpPort: number): number {
  return rtcpPort === rtpPort || rtcpPort === rtpPort + 1 ? 0 : 1;
}

function join<Key>(groups: Map<Key, Stream[]>, key: Key, stream: Stream): Stream[] {
  let group = groups.get(key);
  if (group) group.push(stream);
  else groups.set(key, (group = [stream]));
  return group;
}

function leave<Key>(groups: Map<Key, Stream[]>, key: Key, stream: Stream): void {
  const group = groups.get(key) ?? [];
  const at = group.indexOf(stream);
  if (at >= 0) group.splice(at, 1);
  if (group.length === 0) groups.delete(key);
}

/** Finds streams by handle, by flow, and by what RTCP says of them. The kernel bounds them. */
export class StreamIndex {
  private readonly byHandle = new Map<StreamHandle, Stream>();
  private readonly byPath = new Map<string, Stream[]>();
  private readonly byReport = new Map<number, Stream[]>();

  add(stream: Stream): void {
    if (stream.handle !== undefined) this.byHandle.set(stream.handle, stream);
    stream.onPath = join(this.byPath, pathKey(stream.flow), stream);
    join(this.byReport, reportKey(stream.ssrc, stream.flow.dst), stream);
  }

  remove(stream: Stream): void {
    if (stream.handle !== undefined) this.byHandle.delete(stream.handle);
    stream.dialog?.streams.delete(stream);
    leave(this.byPath, pathKey(stream.flow), stream);
    leave(this.byReport, reportKey(stream.ssrc, stream.flow.dst), stream);
  }

  withHandle(handle: StreamHandle): Stream {
    const stream = this.byHandle.get(handle);
    if (!stream) throw new Error(`the kernel named stream ${handle}, which it never started`);
    return stream;
  }

  onFlow(flow: Flow): Stream[] {
    const onPath = this.byPath.get(pathKey(flow)) ?? NO_STREAMS;
    return onPath.filter((stream) => goesFrom(stream, flow.src, flow.srcPort));
  }

  /** The streams that go the other way. Not every phone sends from the address that it hears on. */
  against({ flow, dialog, onPath }: Stream): Stream[] {
    const opposite = onPath.filter((other) => goesFrom(other, flow.dst, flow.dstPort));
    if (opposite.length > 0) return opposite;
    return [...(dialog?.streams ?? NO_STREAMS)].filter((stream) => {
      const other = stream.flow;
      const toSender = other.dst === flow.src && other.dstPort !== flow.dstPort;
      return (
        goesFrom(stream, flow.dst, flow.dstPort) ||
        (toSender && (other.dstPort === flow.srcPort || other.src === flow.dst))
      );
    });
  }

  /** The stream of an SSRC that goes the way of an RTCP flow. A relay repeats SSRCs on other ports. */
  reportedAlong(rtcp: Flow, ssrc: number): Stream | undefined {
    let best: Stream | undefined;
    let bestDistance = Infinity;
    for (const stream of this.byReport.get(reportKey(ssrc, rtcp.dst)) ?? NO_STREAMS) {
      const { src, srcPort, dst, dstPort } = stream.flow;
      if (stream.ssrc !== ssrc || dst !== rtcp.dst) continue;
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
