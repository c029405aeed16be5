import { ADDRESS_BYTES } from '../layout';
import { KEY_BYTES, KEY_EXTRA, KEY_PORTS, samePair } from './packet';

const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const MIXER: u64 = 0xd6e8feb86659fd93;

/** The head of every record that a `FlowIndex` holds. */
@unmanaged
export class Keyed {
  // The flow key, which is compared and copied as a whole.
  private srcHigh: u64;
  private srcLow: u64;
  private dstHigh: u64;
  private dstLow: u64;
  private ports: u32;
  extra: u32;

  next: usize;
  /** The bucket that it is in, or 0. */
  bucket: usize;
}

export function hashEndpoint(address: usize, port: u32): u64 {
  const mixed = (load<u64>(address) * MIXER + load<u64>(address, 8) + port) * GOLDEN;
  return mixed ^ (mixed >> 32);
}

/** Hashes the addresses and ports of a key, and `salt`. */
export function hashFlow(key: usize, salt: u32): u32 {
  const src = hashEndpoint(key, load<u32>(key, KEY_PORTS));
  return <u32>(((rotl<u64>(src, 21) ^ hashEndpoint(key + ADDRESS_BYTES, salt)) * MIXER) >> 32);
}

export function sameFlow(a: usize, b: usize): bool {
  return load<u32>(a, KEY_PORTS) == load<u32>(b, KEY_PORTS) && samePair(a, b);
}

/** A chained hash table over records that begin with `Keyed`. It owns none of them. */
@unmanaged
export class FlowIndex {
  private buckets: usize;
  private mask: u32;

  constructor(bucketCount: u32) {
    this.buckets = heap.alloc(bucketCount * 4);
    this.mask = bucketCount - 1;
  }

  private bucketOf(hash: u32): usize {
    return this.buckets + (hash & this.mask) * 4;
  }

  first(hash: u32): usize {
    return load<usize>(this.bucketOf(hash));
  }

  find(hash: u32, key: usize): usize {
    const extra = load<u32>(key, KEY_EXTRA);
    let record = this.first(hash);
    while (record && !(changetype<Keyed>(record).extra == extra && sameFlow(record, key))) {
      record = changetype<Keyed>(record).next;
    }
    return record;
  }

  add(hash: u32, key: usize, record: Keyed): void {
    memory.copy(changetype<usize>(record), key, KEY_BYTES);
    record.bucket = this.bucketOf(hash);
    record.next = load<usize>(record.bucket);
    store<usize>(record.bucket, changetype<usize>(record));
  }

  remove(record: Keyed): void {
    let link = record.bucket;
    if (!link) return;
    while (load<usize>(link) != changetype<usize>(record)) {
      link = load<usize>(link) + offsetof<Keyed>('next');
    }
    store<usize>(link, record.next);
    record.bucket = 0;
  }
}

/** A fixed number of records that are reused in turn, so that the oldest goes first. */
@unmanaged
export class RecordRing {
  private records: usize;
  private recordBytes: u32;
  private capacity: u32;
  private position: u32 = 0;

  constructor(capacity: u32, recordBytes: u32) {
    this.records = heap.alloc(capacity * recordBytes);
    this.recordBytes = recordBytes;
    this.capacity = capacity;
  }

  take(): usize {
    this.position = (this.position + 1) % this.capacity;
    return this.records + this.position * this.recordBytes;
  }
}
