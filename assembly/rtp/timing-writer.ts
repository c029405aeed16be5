// Appends packets to a stream's timing, which grows as a chain of blocks from a shared pool.
import { FrameKind, MAX_TIMING_BYTES, MAX_TIMING_ENTRY_BYTES } from '../layout';
import { kindOf } from './frame';
import { raterOf, Stream } from './stream';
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
  PRIORITY_SHIFT,
  USUAL_ARRIVAL_STEP,
  zigzag,
} from './timing-format';

const BLOCK_BYTES = 256;
/** Beside each stream's first block: 256 MiB at the most. When they run out, windows end early. */
const MAX_FURTHER_BLOCKS = 1 << 20;

@unmanaged
class Block {
  next: usize;
  end: usize;
}

export const timingBuffer = heap.alloc(MAX_TIMING_BYTES);
let freeBlocks: usize = 0;
let furtherBlocks = 0;

function takeBlock(): usize {
  if (!freeBlocks) return heap.alloc(BLOCK_BYTES);
  const block = freeBlocks;
  freeBlocks = changetype<Block>(block).next;
  return block;
}

function writeTo(stream: Stream, block: usize): void {
  changetype<Block>(block).next = 0;
  stream.block = block;
  stream.writeAt = block + offsetof<Block>();
}

function writeVarint(at: usize, value: u32): usize {
  for (; value >= 0x80; value >>= 7) store<u8>(at++, value | 0x80);
  store<u8>(at, value);
  return at + 1;
}

/** Begins with the stream as it stands, so it is called before the first packet is admitted. */
export function beginTiming(stream: Stream): void {
  stream.firstBlock = takeBlock();
  writeTo(stream, stream.firstBlock);
  store<u8>(stream.writeAt, stream.hadWindow ? HEAD_HAS_LEAD_IN : 0);
  store<u8>(stream.writeAt, stream.highestFrame, 1);
  stream.writeAt += HEAD_BYTES;
  stream.entryArrival = stream.timedArrival;
  stream.entryTimestamp = stream.timedTimestamp;
  stream.entrySeq = stream.highestSeq;
  stream.entryFrame = stream.highestFrame;
  stream.entryStep = 0;
  stream.bitstreamLead = 0;
}

/** Makes room for one more entry. Returns false if the pool has none. */
export function reserveEntry(stream: Stream): bool {
  if (stream.writeAt + MAX_TIMING_ENTRY_BYTES <= stream.block + BLOCK_BYTES) return true;
  if (furtherBlocks == MAX_FURTHER_BLOCKS) return false;
  furtherBlocks++;
  const full = changetype<Block>(stream.block);
  full.end = stream.writeAt;
  full.next = takeBlock();
  writeTo(stream, full.next);
  return true;
}

export function appendEntry(
  stream: Stream,
  timeUs: i64,
  seq: i32,
  timestamp: u32,
  frame: u32,
  priority: u32,
  restarts: bool,
): void {
  const arrival = timeUs / ARRIVAL_UNIT_US;
  const seqStep = seq - stream.entrySeq;
  const step = <i32>(timestamp - stream.entryTimestamp);
  const changes =
    (seqStep != 1 ? CHANGES_SEQUENCE : 0) |
    (step != stream.entryStep ? CHANGES_STEP : 0) |
    (frame != stream.entryFrame ? CHANGES_FRAME : 0) |
    (restarts ? CHANGES_RESTART : 0);

  const arrivalCode = zigzag(<i32>(arrival - stream.entryArrival) - USUAL_ARRIVAL_STEP);
  const head = (arrivalCode << ARRIVAL_SHIFT) | (priority << PRIORITY_SHIFT) | (changes ? 1 : 0);
  let at = writeVarint(stream.writeAt, head);
  if (changes) {
    store<u8>(at++, changes);
    if (changes & CHANGES_SEQUENCE) at = writeVarint(at, zigzag(seqStep));
    if (changes & CHANGES_STEP) at = writeVarint(at, zigzag(step));
    if (changes & CHANGES_FRAME) store<u8>(at++, frame);
  }
  stream.writeAt = at;
  stream.entryArrival = arrival;
  stream.entrySeq = seq;
  stream.entryTimestamp = timestamp;
  stream.entryStep = step;
  stream.entryFrame = frame;
  if (restarts || kindOf(frame) != FrameKind.Event) {
    stream.timedArrival = arrival;
    stream.timedTimestamp = timestamp;
  }
}

/** Copies the timing so far into `timingBuffer`, and returns its length. */
export function gatherTiming(stream: Stream): usize {
  changetype<Block>(stream.block).end = stream.writeAt;
  let length: usize = 0;
  for (let block = stream.firstBlock; block; block = changetype<Block>(block).next) {
    const start = block + offsetof<Block>();
    const bytes = changetype<Block>(block).end - start;
    memory.copy(timingBuffer + length, start, bytes);
    length += bytes;
  }
  const rater = raterOf(stream);
  if (stream.bitstreamLead > 0 || (stream.bitstreamLead == 0 && rater.fromBitstream)) {
    store<u8>(timingBuffer, (<u32>load<u8>(timingBuffer)) | HEAD_RATED_BY_BITSTREAM);
  }
  return length;
}

export function releaseTiming(stream: Stream): void {
  for (
    let block = stream.firstBlock;
    block != stream.block;
    block = changetype<Block>(block).next
  ) {
    furtherBlocks--;
  }
  changetype<Block>(stream.block).next = freeBlocks;
  freeBlocks = stream.firstBlock;
}
