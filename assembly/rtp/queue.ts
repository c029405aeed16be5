/**
 * Finding a packet's stream means waiting for memory, and WebAssembly has no prefetch. So RTP
 * packets are queued, and the streams of a whole queue are read at once, which lets the waits
 * overlap. The queue is emptied before all that could tell: a signal, a sweep, a return to the host.
 */
import { hashFlow } from '../capture/flow-index';
import {
  copyPacket,
  KEY_EXTRA,
  packet,
  PACKET_BYTES,
  PACKET_KEY,
  packetKey,
} from '../capture/packet';
import { FIXED_HEADER_BYTES, ssrcOf } from './header';
import { receiveRtp } from './receive';
import { touchBeyond, touchStream } from './stream';
import { firstWithHash } from './table';

const MAX_QUEUED: usize = 32;

/** Followed by the packet's description. */
@unmanaged
class Queued {
  at: usize;
  end: usize;
  wireEnd: usize;
  hash: u32;
  /** The first stream with that hash, or 0. */
  likely: usize;
}

const DESCRIPTION = (offsetof<Queued>() + 15) & ~15;
const QUEUED_BYTES = DESCRIPTION + PACKET_BYTES;
const queue = memory.data(<i32>(MAX_QUEUED * QUEUED_BYTES), 16);
/** The packet that was being read when the queue had to be emptied. */
const interrupted = memory.data(<i32>PACKET_BYTES, 16);
let queuedBytes: usize = 0;

/** Keeps the loads in `fetchStreams` from being optimised away. */
export let touched: u32 = 0;

export function queueRtp(at: usize, end: usize, wireEnd: usize): void {
  if (at + FIXED_HEADER_BYTES > end) return;
  store<u32>(packetKey, ssrcOf(at), KEY_EXTRA);
  const queued = changetype<Queued>(queue + queuedBytes);
  queued.at = at;
  queued.end = end;
  queued.wireEnd = wireEnd;
  copyPacket(queue + queuedBytes + DESCRIPTION, changetype<usize>(packet));
  queuedBytes += QUEUED_BYTES;
  // The next fragment may overwrite a reassembled datagram.
  if (queuedBytes == MAX_QUEUED * QUEUED_BYTES || packet.reassembled) receiveQueued();
}

/** Each loop follows the pointers that the one before has fetched. */
function fetchStreams(end: usize): void {
  let sum: u32 = 0;
  for (let at = queue; at < end; at += QUEUED_BYTES) {
    const queued = changetype<Queued>(at);
    queued.hash = hashFlow(at + DESCRIPTION + PACKET_KEY, 0);
    queued.likely = firstWithHash(queued.hash);
  }
  for (let at = queue; at < end; at += QUEUED_BYTES) {
    sum += touchStream(changetype<Queued>(at).likely);
  }
  for (let at = queue; at < end; at += QUEUED_BYTES) {
    const likely = changetype<Queued>(at).likely;
    if (likely) sum += touchBeyond(likely);
  }
  touched += sum;
}

export function receiveQueued(): void {
  if (!queuedBytes) return;
  const end = queue + queuedBytes;
  queuedBytes = 0;
  fetchStreams(end);
  copyPacket(interrupted, changetype<usize>(packet));
  for (let at = queue; at < end; at += QUEUED_BYTES) {
    const queued = changetype<Queued>(at);
    copyPacket(changetype<usize>(packet), at + DESCRIPTION);
    receiveRtp(queued.hash, queued.at, queued.end, queued.wireEnd);
  }
  copyPacket(changetype<usize>(packet), interrupted);
}
