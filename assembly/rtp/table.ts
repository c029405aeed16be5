// The table of streams, and the clock that retires them.
import { FlowIndex } from '../capture/flow-index';
import { packet, packetKey } from '../capture/packet';
import { onStreamEnd, onStreamStart } from '../host';
import { Counter, Format } from '../layout';
import { count } from '../records';
import { receiveQueued } from './queue';
import { CACHE_LINE_BYTES, Stream, STREAM_BYTES } from './stream';
import { closeWindow, describeStream, isOverdue } from './window';

const MAX_STREAMS: u32 = 1 << 19;
const IDLE_TIMEOUT_US: i64 = 60_000_000;
const SWEEP_INTERVAL_US: i64 = 500_000;

// Hashed without the SSRC, so that the streams of one flow share a chain.
const index = new FlowIndex(MAX_STREAMS * 2);
const records = (heap.alloc((MAX_STREAMS + 1) * STREAM_BYTES) | (CACHE_LINE_BYTES - 1)) + 1;
let recordsUsed: u32 = 0;
let freeRecords: usize = 0;
let sweptAtUs: i64 = 0;
let nowUs: i64 = 0;

/** The first of the streams whose flows share a chain with this hash. */
export function firstWithHash(hash: u32): usize {
  return index.first(hash);
}

/** The stream of the current packet, or 0. */
export function findStream(hash: u32): usize {
  return index.find(hash, packetKey);
}

/** Adds the stream of the current packet. Returns 0 if the table is full. */
export function addStream(hash: u32): usize {
  let record = freeRecords;
  if (record) {
    freeRecords = changetype<Stream>(record).nextFree;
  } else if (recordsUsed < MAX_STREAMS) {
    record = records + recordsUsed++ * STREAM_BYTES;
  } else {
    count(Counter.StreamsRefused);
    return 0;
  }
  memory.fill(record, 0, STREAM_BYTES);
  const stream = changetype<Stream>(record);
  index.add(hash, packetKey, stream);
  stream.highestSeq = stream.payloadType = stream.sideType = -1;
  stream.format = Format.Unknown;
  describeStream(stream);
  onStreamStart(record);
  return record;
}

export function endStream(stream: Stream): void {
  if (!stream.isListed) return;
  closeWindow(stream);
  onStreamEnd(changetype<usize>(stream));
  index.remove(stream);
  stream.nextFree = freeRecords;
  freeRecords = changetype<usize>(stream);
}

function streamAt(position: u32): Stream {
  return changetype<Stream>(records + position * STREAM_BYTES);
}

/** All windows close first, while each stream can still see the one that goes the other way. */
export function endAllStreams(): void {
  for (let position: u32 = 0; position < recordsUsed; position++) closeWindow(streamAt(position));
  for (let position: u32 = 0; position < recordsUsed; position++) endStream(streamAt(position));
}

export function lastPacketUs(stream: Stream): f64 {
  return <f64>stream.lastUs;
}

export function clockUs(): f64 {
  return <f64>packet.timeUs;
}

export function idleUntil(timeUs: f64): void {
  advanceClock(<i64>timeUs);
}

function isIdle(stream: Stream): bool {
  return abs(nowUs - stream.lastUs) > IDLE_TIMEOUT_US;
}

/** Time may also jump back, where captures were joined end to end. */
export function advanceClock(timeUs: i64): void {
  nowUs = timeUs;
  if (timeUs < sweptAtUs + SWEEP_INTERVAL_US && timeUs > sweptAtUs - IDLE_TIMEOUT_US) return;
  receiveQueued();
  sweptAtUs = timeUs;
  for (let position: u32 = 0; position < recordsUsed; position++) {
    const stream = streamAt(position);
    if (isOverdue(stream, timeUs) || isIdle(stream)) closeWindow(stream);
  }
  for (let position: u32 = 0; position < recordsUsed; position++) {
    if (isIdle(streamAt(position))) endStream(streamAt(position));
  }
}
