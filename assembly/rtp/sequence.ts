// Places a packet in its stream's sequence: new, late, duplicate, or the start of a new numbering.
import { Keyed, sameFlow } from '../capture/flow-index';
import { packet } from '../capture/packet';
import { HISTORY_PACKETS, historyOf, Stream } from './stream';
import { firstWithHash } from './table';

export enum Place {
  Next,
  Late,
  Duplicate,
  Restart,
}

/** RFC 3550, A.1. */
const MAX_DROPOUT = 3000;
/** A jump of up to this many numbers is believed whatever the timestamps say. */
const SMALL_JUMP = 16;
/** A voice packet holds from 5 ms at 8 kHz to 120 ms at 48 kHz. */
const MIN_PACKET_TICKS = 40;
const MAX_PACKET_TICKS = 5760;
const MAX_TICKS_PER_MS = 48;
/** No copy of a packet comes after the whole stream has been quiet for this long. */
const QUIET_US: i64 = 1_000_000;

export function seqDistance(stream: Stream, wireSeq: u32): i32 {
  return <i16>(wireSeq - stream.highestWireSeq);
}

function wasSeen(stream: Stream, seq: i32): bool {
  const slot = seq & (HISTORY_PACKETS - 1);
  return ((load<u8>(historyOf(stream) + (slot >> 3)) >> (<u8>(slot & 7))) & 1) != 0;
}

function setSeen(stream: Stream, seq: i32, seen: bool): void {
  const slot = seq & (HISTORY_PACKETS - 1);
  const at = historyOf(stream) + (slot >> 3);
  const bit = 1 << (slot & 7);
  store<u8>(at, seen ? (<i32>load<u8>(at)) | bit : (<i32>load<u8>(at)) & ~bit);
}

/** Whether another SSRC of the same flow used the numbers that this one skipped. */
function siblingUsed(stream: Stream, distance: i32): bool {
  for (let at = firstWithHash(stream.hash); at; at = changetype<Keyed>(at).next) {
    const sibling = changetype<Stream>(at);
    if (sibling.lastUs <= stream.lastUs || !sameFlow(at, changetype<usize>(stream))) continue;
    const reached = seqDistance(stream, sibling.highestWireSeq);
    if (reached > 0 && reached < distance && distance - reached <= SMALL_JUMP) return true;
  }
  return false;
}

/** Lost packets would have moved the timestamp too; a sender that renumbers does not. */
function isLoss(stream: Stream, distance: i32, ticks: i32): bool {
  if (distance >= MAX_DROPOUT || siblingUsed(stream, distance)) return false;
  if (distance <= SMALL_JUMP) return true;
  const elapsedTicks = ((packet.timeUs - stream.lastUs) / 1000) * MAX_TICKS_PER_MS;
  return (
    ticks >= distance * MIN_PACKET_TICKS && ticks <= elapsedTicks + distance * MAX_PACKET_TICKS
  );
}

function placeBehind(stream: Stream, behind: i32, ticks: i32): Place {
  // Beyond the history, a copy from a capture with another clock still lies on the stream's line.
  const isOnLine =
    behind <= stream.highestSeq - stream.lowestSeq &&
    -ticks >= behind * MIN_PACKET_TICKS &&
    -ticks <= behind * MAX_PACKET_TICKS;
  if (behind >= HISTORY_PACKETS && isOnLine && packet.timeUs - stream.lastUs <= QUIET_US)
    return Place.Duplicate;
  if (behind >= HISTORY_PACKETS || (behind > SMALL_JUMP && ticks > 0)) return Place.Restart;
  const seq = stream.highestSeq - behind;
  if (seq < stream.lowestSeq) {
    if (behind > SMALL_JUMP) return Place.Restart;
    // Once the numbering's start is reported, an earlier packet has no place in the counts.
    if (stream.hadWindow || stream.lowestSeq > 0) return Place.Duplicate;
    stream.missing += stream.lowestSeq - seq;
    stream.lowestSeq = seq;
  } else if (wasSeen(stream, seq)) {
    const resumes = packet.timeUs - stream.lastUs > QUIET_US && (behind > 2 || ticks > 0);
    return resumes ? Place.Restart : Place.Duplicate;
  }
  return Place.Late;
}

export function placeOf(stream: Stream, wireSeq: u32, timestamp: u32): Place {
  const distance = seqDistance(stream, wireSeq);
  if (distance == 1) return Place.Next;
  const ticks = <i32>(timestamp - stream.highestTimestamp);
  if (distance <= 0) return placeBehind(stream, -distance, ticks);
  return isLoss(stream, distance, ticks) ? Place.Next : Place.Restart;
}

/** Records a packet that is no duplicate, and returns its extended sequence number. */
export function admit(stream: Stream, place: Place, wireSeq: u32, timestamp: u32): i32 {
  const seq = stream.highestSeq + (place == Place.Restart ? 1 : seqDistance(stream, wireSeq));
  if (place == Place.Late) {
    stream.missing--;
  } else {
    for (let skipped = stream.highestSeq + 1; skipped < seq; skipped++) {
      setSeen(stream, skipped, false);
      stream.missing++;
      stream.holeAtUs = packet.timeUs;
    }
    if (place == Place.Restart) stream.lowestSeq = seq;
    stream.highestSeq = seq;
    stream.highestWireSeq = wireSeq;
    stream.highestTimestamp = timestamp;
  }
  setSeen(stream, seq, true);
  return seq;
}

export function packetsSent(stream: Stream): i32 {
  return stream.highestSeq + 1;
}

export function packetsMissing(stream: Stream): i32 {
  return stream.missing;
}

/** The packets from the first one seen up to the one that an RTCP report names, or -1. */
export function packetsUpTo(stream: Stream, wireSeq: u32): i32 {
  const distance = seqDistance(stream, wireSeq);
  const seq = stream.highestSeq + distance;
  return abs(distance) >= HISTORY_PACKETS || seq < stream.lowestSeq ? -1 : seq + 1;
}

/** How many of those the probe did not see. */
export function missingUpTo(stream: Stream, wireSeq: u32): i32 {
  let missing = stream.missing;
  const distance = max(seqDistance(stream, wireSeq), -HISTORY_PACKETS);
  for (let seq = stream.highestSeq + distance + 1; seq <= stream.highestSeq; seq++) {
    if (!wasSeen(stream, seq)) missing--;
  }
  return missing;
}
