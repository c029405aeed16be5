// The path of one RTP packet through the probe.
import { packet } from '../capture/packet';
import { onTunnelChange } from '../host';
import { Counter, Format, FrameKind } from '../layout';
import { markCopy, marking, markPacket } from '../priority/mark';
import { rateLatePacket, ratePacket } from '../priority/rate';
import { count } from '../records';
import { kindOf, MARKER, MISMATCH, SPEECH } from './frame';
import {
  hasMarker,
  payloadEndOf,
  payloadStartOf,
  payloadTypeOf,
  sequenceOf,
  timestampOf,
} from './header';
import { readPayload } from './payload';
import { Candidate, confirm } from './probation';
import { admit, Place, placeOf, seqDistance } from './sequence';
import { raterOf, Stream } from './stream';
import {
  fittedFormat,
  formatOfOtherType,
  isVoice,
  readVoice,
  setVoiceFormat,
} from './stream-format';
import { addStream, findStream } from './table';
import { ARRIVAL_UNIT_US } from './timing-format';
import { appendEntry } from './timing-writer';
import { hasMoved, move } from './tunnel-path';
import { closeWindow, describeWindow, prepareWindow } from './window';

/** A flapping tunnel or payload type ends a window at most this often. */
const MIN_CUT_INTERVAL_US: i64 = 200_000;

/** That of the last packet received. */
let priority: f32 = 0;

export function receiveRtp(hash: u32, at: usize, end: usize, wireEnd: usize): void {
  let found = findStream(hash);
  if (!found) {
    const waiting = confirm(at, end, wireEnd);
    if (waiting) found = addStream(hash);
    if (!found) return;
    begin(changetype<Stream>(found), changetype<Candidate>(waiting));
  }
  const stream = changetype<Stream>(found);
  const place = placeOf(stream, sequenceOf(at), timestampOf(at));
  receive(stream, place, at, end, wireEnd);
  if (!marking) return;
  if (place == Place.Duplicate) markCopy(stream, at);
  else markPacket(stream, at, wireEnd, place, priority);
}

function begin(stream: Stream, first: Candidate): void {
  const timeUs = packet.timeUs;
  const at = first.packetAt;
  packet.timeUs = first.timeUs;
  stream.timedArrival = first.timeUs / ARRIVAL_UNIT_US;
  stream.timedTimestamp = timestampOf(at);
  receive(stream, Place.Restart, at, at + first.keptBytes, at + first.wireBytes);
  stream.windowDuplicates = first.copies;
  packet.timeUs = timeUs;
}

/** Ends the window before this packet, unless one was ended early just now. */
function cut(stream: Stream): bool {
  if (abs(packet.timeUs - stream.cutAtUs) < MIN_CUT_INTERVAL_US) return false;
  stream.cutAtUs = packet.timeUs;
  closeWindow(stream);
  return true;
}

/** A window holds one codec, so a change of codec ends it. */
function readFrameByte(stream: Stream, at: usize, end: usize, wireEnd: usize): u32 {
  const payloadAt = payloadStartOf(at, end);
  const payloadEnd = payloadEndOf(at, end, wireEnd);
  const bytes = payloadEnd > payloadAt ? <u32>(payloadEnd - payloadAt) : 0;
  const payloadType = payloadTypeOf(at);
  if (payloadType != stream.payloadType) {
    const format = formatOfOtherType(stream, payloadType, bytes);
    if (!isVoice(format) || (stream.payloadType >= 0 && !cut(stream))) {
      const frame = readPayload(format, payloadAt, end, bytes);
      return frame == MISMATCH ? SPEECH : frame;
    }
    setVoiceFormat(stream, payloadType, format);
  }
  return readVoice(stream, payloadAt, end, bytes);
}

/** Called before the packet is admitted, while the stream still shows what came before it. */
function rate(
  stream: Stream,
  place: Place,
  frame: u32,
  at: usize,
  end: usize,
  wireEnd: usize,
): f32 {
  const rater = raterOf(stream);
  if (place == Place.Late) return rateLatePacket(rater, frame);
  const payloadAt = payloadStartOf(at, end);
  const payloadEnd = payloadEndOf(at, end, wireEnd);
  const isWholeVoice =
    payloadTypeOf(at) == stream.payloadType && payloadAt < payloadEnd && payloadEnd <= end;
  const format = isWholeVoice ? fittedFormat : Format.Opaque;
  const missing = place == Place.Next ? seqDistance(stream, sequenceOf(at)) - 1 : 0;
  const rated = ratePacket(rater, format, frame, payloadAt, <u32>(payloadEnd - payloadAt), missing);
  if (kindOf(frame) == FrameKind.Speech) stream.bitstreamLead += rater.fromBitstream ? 1 : -1;
  return rated;
}

function receive(stream: Stream, place: Place, at: usize, end: usize, wireEnd: usize): void {
  count(Counter.Rtp);
  const timeUs = packet.timeUs;
  stream.lastUs = timeUs;
  const moved = hasMoved(stream, place == Place.Next || place == Place.Restart) && cut(stream);
  if (place == Place.Duplicate) {
    stream.windowDuplicates++;
    return;
  }
  if (moved) move(stream);

  const wireSeq = sequenceOf(at);
  const timestamp = timestampOf(at);
  const frame = readFrameByte(stream, at, end, wireEnd) | (hasMarker(at) ? MARKER : 0);
  prepareWindow(stream, timeUs, place == Place.Next ? seqDistance(stream, wireSeq) : 1);
  priority = rate(stream, place, frame, at, end, wireEnd);
  const seq = admit(stream, place, wireSeq, timestamp);
  appendEntry(stream, timeUs, seq, timestamp, frame, <u32>(priority + 0.5), place == Place.Restart);
  if (place != Place.Late) stream.highestFrame = frame;
  stream.windowPackets++;
  stream.windowEndUs = max(stream.windowEndUs, timeUs);
  stream.dscp = <u8>(packet.tunnelDscp ? packet.tunnelDscp : packet.dscp);

  if (moved) {
    describeWindow(stream);
    onTunnelChange(changetype<usize>(stream));
  }
}
