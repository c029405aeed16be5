// A window's timing, decoded: one `Arrival` for each packet, after the lead-in at index 0.
import { MAX_TIMING_BYTES, MAX_WINDOW_PACKETS } from '../layout';
import { HISTORY_PACKETS } from './stream';
import {
  ARRIVAL_SHIFT,
  ARRIVAL_UNIT_US,
  CHANGES_FRAME,
  CHANGES_RESTART,
  CHANGES_SEQUENCE,
  CHANGES_STEP,
  HEAD_BYTES,
  HEAD_HAS_LEAD_IN,
  HEAD_RATED_BY_BITSTREAM,
  MAX_WINDOW_SPAN,
  PRIORITY_MASK,
  PRIORITY_SHIFT,
  unzigzag,
  USUAL_ARRIVAL_STEP,
} from './timing-format';

/** Times, timestamps and sequence numbers count from the lead-in's. */
@unmanaged
export class Arrival {
  timeMs: f64;
  ticks: f64;
  /** The one-way delay, less an unknown constant. A break in the sender's clock is taken out. */
  transitMs: f64;
  seq: i32;
  frame: u8;
  /** The lead-in's is not known, and is 0. */
  priority: u8;
  restarts: bool;
  /** Its timestamp does not continue the clock of the packet before. */
  clockBreaks: bool;
  late: bool;
}

export const timingInput = heap.alloc(MAX_TIMING_BYTES + 16);
const arrivals = heap.alloc((MAX_WINDOW_PACKETS + 1) * offsetof<Arrival>());
let readAt: usize = 0;

export function arrivalAt(index: i32): Arrival {
  return changetype<Arrival>(arrivals + <usize>index * offsetof<Arrival>());
}

export function hasLeadIn(): bool {
  return (load<u8>(timingInput) & HEAD_HAS_LEAD_IN) != 0;
}

export function isRatedByBitstream(): bool {
  return (load<u8>(timingInput) & HEAD_RATED_BY_BITSTREAM) != 0;
}

function readVarint(): u32 {
  let value: u32 = 0;
  for (let shift: u32 = 0; shift < 35; shift += 7) {
    const byte = <u32>load<u8>(readAt++);
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) break;
  }
  return value;
}

/** Decodes `timingInput`. Returns the number of packets, or -1 if it is no valid timing. */
export function decodeTiming(bytes: u32): i32 {
  if (bytes < <u32>HEAD_BYTES || bytes > <u32>MAX_TIMING_BYTES) return -1;
  const end = timingInput + bytes;
  readAt = timingInput + HEAD_BYTES;
  let frame = load<u8>(timingInput, 1);
  let units: i64 = 0;
  let ticks: i64 = 0;
  let seq = 0;
  let step = 0;
  memory.fill(arrivals, 0, offsetof<Arrival>());
  arrivalAt(0).frame = frame;

  let packets = 0;
  while (readAt < end) {
    if (packets == MAX_WINDOW_PACKETS) return -1;
    const head = readVarint();
    const changes: u32 = head & 1 ? load<u8>(readAt++) : 0;
    seq += changes & CHANGES_SEQUENCE ? unzigzag(readVarint()) : 1;
    if (changes & CHANGES_STEP) step = unzigzag(readVarint());
    if (changes & CHANGES_FRAME) frame = load<u8>(readAt++);
    if (seq < -HISTORY_PACKETS || seq > MAX_WINDOW_SPAN) return -1;
    units += unzigzag(head >> ARRIVAL_SHIFT) + USUAL_ARRIVAL_STEP;
    ticks += step;

    const arrival = arrivalAt(++packets);
    arrival.timeMs = <f64>units * (<f64>ARRIVAL_UNIT_US / 1000);
    arrival.ticks = <f64>ticks;
    arrival.seq = seq;
    arrival.frame = frame;
    arrival.priority = <u8>((head >> PRIORITY_SHIFT) & PRIORITY_MASK);
    arrival.restarts = (changes & CHANGES_RESTART) != 0;
    arrival.clockBreaks = arrival.late = false;
  }
  return readAt == end ? packets : -1;
}
