// Rates single payloads for a host that keeps each stream's state itself.
import { Format } from '../layout';
import { put } from '../records';
import { MARKER, MISMATCH, SPEECH } from '../rtp/frame';
import { readPayload } from '../rtp/payload';
import { Classifier, classify } from './classes';
import { Basis, DropClass, MAX_PAYLOAD_BYTES, RatingField } from './layout';
import { ratePacket, silent } from './rate';
import { Rater, RATER_BYTES } from './state';

export const raterStateBytes = RATER_BYTES + <u32>offsetof<Classifier>();
export const raterState = heap.alloc(raterStateBytes);
export const payloadInput = heap.alloc(MAX_PAYLOAD_BYTES + 16);
export const ratingRecord = memory.data(<i32>RatingField.Count * 8, 8);

export function classifyPriority(priority: f32): DropClass {
  return classify(changetype<Classifier>(raterState + RATER_BYTES), priority);
}

export function ratePayload(format: Format, bytes: u32, missing: u32, marker: bool): void {
  const rater = changetype<Rater>(raterState);
  const read = readPayload(format, payloadInput, payloadInput + bytes, bytes);
  const frame = (read == MISMATCH ? SPEECH : read) | (marker ? MARKER : 0);
  if (read == MISMATCH) format = Format.Opaque;
  const priority = ratePacket(rater, format, frame, payloadInput, bytes, missing);
  put(ratingRecord, RatingField.Priority, priority);
  put(ratingRecord, RatingField.Basis, rater.fromBitstream ? Basis.Bitstream : Basis.FrameKind);
  put(ratingRecord, RatingField.Silent, <i32>silent);
  put(ratingRecord, RatingField.DropClass, classifyPriority(priority));
}
