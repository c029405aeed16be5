// Marks the RTP packet that the capture walk has just rated.
import { packet } from '../capture/packet';
import { Format, FrameKind } from '../layout';
import { get, put } from '../records';
import { kindOf } from '../rtp/frame';
import { payloadTypeOf, sequenceOf, timestampOf } from '../rtp/header';
import { Place, seqDistance } from '../rtp/sequence';
import { marksOf, raterOf, Stream } from '../rtp/stream';
import { classify } from './classes';
import { setDscp } from './dscp';
import { DropClass, Headers, MarkCounter } from './layout';

const DSCP_AF41: u32 = 34;
const RECENT_PACKETS = 32;
/** Video fills its packets, repeats a timestamp within a picture, and has a 90 kHz clock. */
const MAX_VOICE_BYTES: usize = 800;
const MAX_VOICE_TICKS_PER_MS: i64 = 68;
const CLOCK_SPAN_US: i64 = 500_000;
/** RFC 3551: the static types from CelB to H.263. */
const FIRST_VIDEO_TYPE = 25;
const LAST_VIDEO_TYPE = 34;

export const markRecord = memory.data(<i32>MarkCounter.Count * 8, 8);
/** The `Headers` to mark, or 0 in a probe. */
export let marking = 0;

export function startMarking(headers: i32): void {
  marking = headers;
}

function countMark(counter: i32): void {
  put(markRecord, counter, get(markRecord, counter) + 1);
}

/** For a stream whose payloads say nothing. */
function looksLikeVoice(stream: Stream, at: usize, wireEnd: usize, place: Place): bool {
  const marks = marksOf(stream);
  const type = payloadTypeOf(at);
  if (type != stream.payloadType || place == Place.Late) return !marks.isVideo;
  const timestamp = timestampOf(at);
  const repeats = timestamp == marks.lastTimestamp;
  marks.lastTimestamp = timestamp;
  const spanUs = packet.timeUs - marks.sinceUs;
  const isFirst = marks.sinceUs == 0 || place == Place.Restart || spanUs < 0;
  if (!isFirst && spanUs >= CLOCK_SPAN_US) {
    const ticks = <i64>(<i32>(timestamp - marks.sinceTimestamp));
    marks.isVideo = ticks * 1000 > spanUs * MAX_VOICE_TICKS_PER_MS;
  }
  if (isFirst || spanUs >= CLOCK_SPAN_US) {
    marks.sinceUs = packet.timeUs;
    marks.sinceTimestamp = timestamp;
  }
  const isVideoType = type >= FIRST_VIDEO_TYPE && type <= LAST_VIDEO_TYPE;
  if (isVideoType || wireEnd - at > MAX_VOICE_BYTES) marks.isVideo = true;
  return !marks.isVideo && !repeats;
}

function write(stream: Stream, dropClass: DropClass): void {
  if (packet.reassembled) return countMark(MarkCounter.Fragmented);
  const dscp = DSCP_AF41 + 2 * dropClass;
  if (!packet.tunnelled || marking & Headers.Inner) setDscp(packet.ipAt, packet.ipChecksumAt, dscp);
  if (packet.tunnelled && marking & Headers.Outer) {
    setDscp(packet.tunnelIpAt, packet.tunnelIpChecksumAt, dscp);
  }
  countMark(MarkCounter.Af41 + dropClass);
  if (!raterOf(stream).fromBitstream) countMark(MarkCounter.ByFrameKind);
}

function shiftOf(at: usize): u64 {
  return 2 * (sequenceOf(at) % RECENT_PACKETS);
}

export function markPacket(
  stream: Stream,
  at: usize,
  wireEnd: usize,
  place: Place,
  priority: f32,
): void {
  const marks = marksOf(stream);
  marks.recent &= ~((<u64>3) << shiftOf(at));
  const isUnread = stream.format == Format.Opaque || stream.format == Format.Unknown;
  if (isUnread && !looksLikeVoice(stream, at, wireEnd, place)) return;
  // A key press must get through, and takes nothing from the shares.
  const isEvent = kindOf(stream.entryFrame) == FrameKind.Event;
  const dropClass = isEvent ? DropClass.Af41 : classify(marks, priority);
  marks.recent |= (<u64>(dropClass + 1)) << shiftOf(at);
  write(stream, dropClass);
}

/** A packet that was captured twice gets the same class twice. */
export function markCopy(stream: Stream, at: usize): void {
  const known = (<i32>(marksOf(stream).recent >> shiftOf(at))) & 3;
  if (known && seqDistance(stream, sequenceOf(at)) > -RECENT_PACKETS) write(stream, known - 1);
}
