// Follows a stream's payload format: as signalling declares it, or else as the payloads suggest.
import { formatOf } from '../host';
import { Format } from '../layout';
import { MISMATCH, SPEECH } from './frame';
import { otherFraming, readPayload } from './payload';
import { INFERABLE_FORMATS, Stream, votesOf } from './stream';

/** The payloads that vote before the format is settled. */
const MAX_BALLOTS: u32 = 64;
const EVENT_BYTES: u32 = 4;

export function isVoice(format: Format): bool {
  return format != Format.Event && format != Format.ComfortNoise;
}

/** The format of a payload type other than the stream's voice. */
export function formatOfOtherType(stream: Stream, payloadType: i32, bytes: u32): Format {
  if (payloadType != stream.sideType) {
    stream.sideType = payloadType;
    stream.sideFormat = formatOf(changetype<usize>(stream), payloadType);
  }
  const undeclaredEvent = stream.sideFormat == Format.Unknown && bytes == EVENT_BYTES;
  return undeclaredEvent || bytes == 0 ? Format.Event : stream.sideFormat;
}

export function setVoiceFormat(stream: Stream, payloadType: i32, format: Format): void {
  stream.payloadType = payloadType;
  stream.format = format;
  stream.formatDeclared = format != Format.Unknown;
  stream.ballots = 0;
  memory.fill(votesOf(stream), 0, INFERABLE_FORMATS);
}

/** Signalling may have been seen since the stream began. */
export function askFormatAgain(stream: Stream): void {
  if (stream.formatDeclared || stream.payloadType < 0) return;
  const format = formatOf(changetype<usize>(stream), stream.payloadType);
  if (format != Format.Unknown) setVoiceFormat(stream, stream.payloadType, format);
}

/** Five sizes fit both AMR-WB and EVS, but only AMR-WB also has the right header every time. */
function vote(stream: Stream, at: usize, end: usize, bytes: u32): void {
  const votes = votesOf(stream);
  stream.ballots++;
  stream.format = Format.Unknown;
  let most = (stream.ballots * 3) / 4;
  for (let format = 0; format < INFERABLE_FORMATS; format++) {
    const fits = readPayload(format, at, end, bytes) != MISMATCH;
    const total = <u32>load<u8>(votes + format) + (fits ? 1 : 0);
    store<u8>(votes + format, total);
    if (total > most) {
      // A later format must lead clearly, since a few damaged headers prove nothing.
      most = total + stream.ballots / 8;
      stream.format = format;
    }
  }
}

/** The format that the last payload of voice fitted, or `Opaque`. */
export let fittedFormat = Format.Opaque;

/** The frame byte of a payload of the stream's voice. */
export function readVoice(stream: Stream, at: usize, end: usize, bytes: u32): u32 {
  if (!stream.formatDeclared && stream.ballots < MAX_BALLOTS) vote(stream, at, end, bytes);
  fittedFormat = stream.format;
  let frame = readPayload(fittedFormat, at, end, bytes);
  if (frame != MISMATCH) return frame;
  // Some senders use the framing that their SDP does not name.
  fittedFormat = otherFraming(stream.format);
  frame = readPayload(fittedFormat, at, end, bytes);
  if (frame == MISMATCH) fittedFormat = Format.Opaque;
  return frame == MISMATCH ? SPEECH : frame;
}
