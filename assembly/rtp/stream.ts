import { Keyed } from '../capture/flow-index';
import { PAIR_BYTES } from '../capture/packet';
import { Format, TunnelDirection } from '../layout';
import { Rater, RATER_BYTES } from '../priority/state';
import { StreamMarks } from '../priority/stream-marks';

/** How many sequence numbers back a duplicate or a late packet is recognised. */
export const HISTORY_PACKETS = 1024;
export const CACHE_LINE_BYTES: u32 = 64;
export const INFERABLE_FORMATS = Format.Evs + 1;

/**
 * One RTP stream at the probe. What every packet touches comes first. Sequence numbers are
 * extended, count from 0 at the first packet, and run on without a gap over a restart.
 */
@unmanaged
export class Stream extends Keyed {
  dscp: u8;
  tunnelled: bool;
  formatDeclared: bool;
  windowPackets: u32;
  /** The window's speech packets that were rated from their bitstream, less those that were not. */
  bitstreamLead: i32;
  /** Packets in a row that came only through an unrelated tunnel. */
  strangerRun: u32;
  lastUs: i64;
  closeAtUs: i64;
  windowEndUs: i64;
  windowBaseSeq: i32;
  highestSeq: i32;
  highestWireSeq: u32;
  highestTimestamp: u32;
  highestFrame: u32;
  payloadType: i32;
  format: Format;

  // The timing encoder: where it writes, and the entry before.
  writeAt: usize;
  block: usize;
  entrySeq: i32;
  entryArrival: i64;
  entryTimestamp: u32;
  entryStep: i32;
  entryFrame: u32;

  /** The last packet whose timestamp was a sampling time. It leads the next window in. */
  timedTimestamp: u32;
  timedArrival: i64;

  // What a usual packet does not touch.
  windowStartUs: i64;
  /** When a sequence number was last skipped. */
  holeAtUs: i64;
  /** When a tunnel or a codec last ended a window early. */
  cutAtUs: i64;
  windowDuplicates: u32;
  firstBlock: usize;
  tunnelMoved: bool;
  hadWindow: bool;
  /** Its call is over, so its window need not wait for its time. */
  isEnding: bool;
  tunnelDirection: TunnelDirection;
  lowestSeq: i32;
  missing: i32;
  /** The payload type last seen beside the voice: DTMF or comfort noise. */
  sideType: i32;
  sideFormat: Format;
  ballots: u32;
  nextFree: usize;
}

const TUNNEL = ((offsetof<Stream>() - 1) | (CACHE_LINE_BYTES - 1)) + 1;
const RATER = TUNNEL + PAIR_BYTES;
const HISTORY = RATER + RATER_BYTES;
const PREVIOUS_TUNNEL = HISTORY + HISTORY_PACKETS / 8;
const VOTES = PREVIOUS_TUNNEL + PAIR_BYTES;
const MARKS = VOTES + 16;
export const STREAM_BYTES = ((<u32>(MARKS + offsetof<StreamMarks>())) | (CACHE_LINE_BYTES - 1)) + 1;

function touchThreeLines(at: usize): u32 {
  return load<u32>(at) + load<u32>(at, CACHE_LINE_BYTES) + load<u32>(at, 2 * CACHE_LINE_BYTES);
}

/** Brings what a usual packet needs of a stream into the cache. The result means nothing. */
export function touchStream(at: usize): u32 {
  return touchThreeLines(at) + touchThreeLines(at + TUNNEL);
}

/** The same for what the stream points to: its timing, its history, and the next in its chain. */
export function touchBeyond(at: usize): u32 {
  const stream = changetype<Stream>(at);
  const seenAt = historyOf(stream) + ((stream.highestSeq & (HISTORY_PACKETS - 1)) >> 3);
  return touchStream(stream.next) + load<u8>(stream.writeAt) + load<u8>(seenAt);
}

export function tunnelOf(stream: Stream): usize {
  return changetype<usize>(stream) + TUNNEL;
}

export function previousTunnelOf(stream: Stream): usize {
  return changetype<usize>(stream) + PREVIOUS_TUNNEL;
}

export function raterOf(stream: Stream): Rater {
  return changetype<Rater>(changetype<usize>(stream) + RATER);
}

export function marksOf(stream: Stream): StreamMarks {
  return changetype<StreamMarks>(changetype<usize>(stream) + MARKS);
}

/** One bit for each recent sequence number: whether it was seen. */
export function historyOf(stream: Stream): usize {
  return changetype<usize>(stream) + HISTORY;
}

/** One byte for each inferable format: the payloads that fitted it. */
export function votesOf(stream: Stream): usize {
  return changetype<usize>(stream) + VOTES;
}
