// Reads the sources in the order of their packets' times.
import { Counter, MAX_SOURCES, SOURCE_BUFFER_BYTES, SourceState } from '../layout';
import { count } from '../records';
import { receiveQueued } from '../rtp/queue';
import { advanceClock } from '../rtp/table';
import { readFrame } from './link';
import { packet } from './packet';
import { beginsPcap, nextPcapPacket, readPcapHeader } from './pcap';
import { beginsPcapng, nextPcapngPacket } from './pcapng';
import { Container, Source } from './source';

const sources = memory.data(MAX_SOURCES * 4, 4);
let allocated = 0;
let sourceCount = 0;

function sourceAt(index: i32): Source {
  return load<Source>(sources + <usize>index * 4);
}

/** Begins a run over `total` new captures. Streams carry on from the run before. */
export function openSources(total: i32): void {
  for (; allocated < total; allocated++)
    store<Source>(sources + <usize>allocated * 4, new Source());
  sourceCount = total;
  for (let index = 0; index < total; index++) {
    const source = sourceAt(index);
    source.at = source.end = source.buffer;
    source.exhausted = false;
    source.skipBytes = 0;
    source.state = SourceState.NeedsBytes;
    source.container = Container.Undecided;
  }
}

export function sourceState(index: i32): SourceState {
  return sourceAt(index).state;
}

/** Makes room in a source that needs bytes, and says how much there is at `sourceEnd`. */
export function sourceRoom(index: i32): u32 {
  const source = sourceAt(index);
  const unread = source.available;
  memory.copy(source.buffer, source.at, unread);
  source.at = source.buffer;
  source.end = source.buffer + unread;
  return SOURCE_BUFFER_BYTES - unread;
}

export function sourceStart(index: i32): usize {
  return sourceAt(index).buffer;
}

/** All before here has been read, and goes when room is next made. */
export function sourcePosition(index: i32): usize {
  return sourceAt(index).at;
}

export function sourceEnd(index: i32): usize {
  return sourceAt(index).end;
}

/** The host has written `bytes` at `sourceEnd`. None means that the capture is over. */
export function sourceFilled(index: i32, bytes: u32): void {
  const source = sourceAt(index);
  source.end += bytes;
  source.exhausted = bytes == 0;
  source.state = nextPacket(source);
}

function nextPacket(source: Source): SourceState {
  if (source.container == Container.Undecided) {
    if (source.available < 4) {
      return source.exhausted ? SourceState.NotACapture : SourceState.NeedsBytes;
    }
    if (beginsPcapng(source.at)) source.container = Container.Pcapng;
    else if (!beginsPcap(source.at)) return SourceState.NotACapture;
    else if (!readPcapHeader(source)) return source.starved();
  }
  return source.container == Container.Pcap ? nextPcapPacket(source) : nextPcapngPacket(source);
}

function readUntil(source: Source, untilUs: i64): void {
  do {
    count(Counter.Packets);
    if (source.packetBytes < source.packetWireBytes) count(Counter.Snapped);
    advanceClock(source.packetTimeUs);
    packet.timeUs = source.packetTimeUs;
    readFrame(source.packetLinkType, source.packetAt, source.packetAt + source.packetBytes);
    source.state = nextPacket(source);
  } while (source.state == SourceState.Ready && source.packetTimeUs <= untilUs);
}

function readReady(): i32 {
  while (true) {
    let earliest = -1;
    let earliestUs = i64.MAX_VALUE;
    let runnerUpUs = i64.MAX_VALUE;
    for (let index = 0; index < sourceCount; index++) {
      const source = sourceAt(index);
      if (source.state == SourceState.NeedsBytes) return index;
      if (source.state != SourceState.Ready) continue;
      runnerUpUs = min(runnerUpUs, max(earliestUs, source.packetTimeUs));
      if (source.packetTimeUs < earliestUs) {
        earliest = index;
        earliestUs = source.packetTimeUs;
      }
    }
    if (earliest < 0) return -1;
    readUntil(sourceAt(earliest), runnerUpUs);
  }
}

/** Reads until a source needs bytes, and returns its index; or -1 when all have ended. */
export function readSources(): i32 {
  const starved = readReady();
  receiveQueued();
  return starved;
}
