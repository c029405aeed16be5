/**
 * A quarter of all random datagrams begin as RTP does. So a flow's first packet only waits here,
 * and a stream begins when a second one continues it (RFC 3550, A.1).
 */
import { FlowIndex, hashFlow, Keyed, RecordRing } from '../capture/flow-index';
import { packet, packetKey } from '../capture/packet';
import { Counter } from '../layout';
import { count } from '../records';
import { sequenceOf, ssrcOf, timestampOf } from './header';

const MAX_CANDIDATES = 1 << 16;
/** Enough for the header and any one frame of a mobile codec. */
const KEPT_BYTES: u32 = 192;
const MAX_WAIT_US: i64 = 10_000_000;
const MAX_SEQ_STEP = 64;
const MAX_TICKS = 10 * 48_000;

/** Followed by the packet's first bytes. */
@unmanaged
export class Candidate extends Keyed {
  timeUs: i64;
  keptBytes: usize;
  wireBytes: usize;
  copies: u32;

  get packetAt(): usize {
    return changetype<usize>(this) + offsetof<Candidate>();
  }
}

const index = new FlowIndex(MAX_CANDIDATES);
const ring = new RecordRing(MAX_CANDIDATES, offsetof<Candidate>() + KEPT_BYTES);

function keep(candidate: Candidate, at: usize, end: usize, wireEnd: usize): void {
  candidate.timeUs = packet.timeUs;
  candidate.keptBytes = min(end - at, KEPT_BYTES);
  candidate.wireBytes = wireEnd - at;
  candidate.copies = 0;
  memory.copy(candidate.packetAt, at, candidate.keptBytes);
}

/** Returns the waiting packet that this one continues, or 0 if this one now waits. */
export function confirm(at: usize, end: usize, wireEnd: usize): usize {
  const hash = hashFlow(packetKey, ssrcOf(at));
  const found = index.find(hash, packetKey);
  const candidate = changetype<Candidate>(found ? found : ring.take());
  if (!found) {
    const wasWaiting = candidate.isListed && abs(packet.timeUs - candidate.timeUs) < MAX_WAIT_US;
    if (wasWaiting) count(Counter.CandidatesDisplaced);
    index.remove(candidate);
    index.add(hash, packetKey, candidate);
  } else if (abs(packet.timeUs - candidate.timeUs) < MAX_WAIT_US) {
    const seqStep = <i32>(<i16>(sequenceOf(at) - sequenceOf(candidate.packetAt)));
    const ticks = <i64>(<i32>(timestampOf(at) - timestampOf(candidate.packetAt)));
    if (seqStep == 0 && ticks == 0) {
      candidate.copies++;
      return 0;
    }
    if (seqStep == 1 || (seqStep != 0 && abs(seqStep) <= MAX_SEQ_STEP && abs(ticks) <= MAX_TICKS)) {
      index.remove(candidate);
      return found;
    }
  }
  keep(candidate, at, end, wireEnd);
  return 0;
}
