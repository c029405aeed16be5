import { Classifier } from './classes';

/** What marking keeps for a stream. */
@unmanaged
export class StreamMarks extends Classifier {
  /** Two bits for each of the last 32 sequence numbers: its class plus one, or 0 if unmarked. */
  recent: u64;
  /** The packet from which the stream's clock rate is measured. */
  sinceUs: i64;
  sinceTimestamp: u32;
  lastTimestamp: u32;
  isVideo: bool;
}
