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
  hash: u32;
  isListed: bool;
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

const FIRST_BUCKETS: u32 = 1 << 10;

/**
 * A chained hash table over records that begin with `Keyed`. It owns none of them. Its buckets
 * double as it fills, so that a few thousand flows fit the processor's cache.
 */
@unmanaged
export class FlowIndex {
  private buckets: usize;
  private mask: u32 = FIRST_BUCKETS - 1;
  private size: u32 = 0;
  private maxBuckets: u32;

  constructor(maxBuckets: u32) {
    this.buckets = heap.alloc(maxBuckets * 4);
    this.maxBuckets = maxBuckets;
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
    if (++this.size * 2 > this.mask && this.mask < this.maxBuckets - 1) this.double();
    memory.copy(changetype<usize>(record), key, KEY_BYTES);
    record.hash = hash;
    record.isListed = true;
    this.link(record);
  }

  remove(record: Keyed): void {
    if (!record.isListed) return;
    let link = this.bucketOf(record.hash);
    while (load<usize>(link) != changetype<usize>(record)) {
      link = load<usize>(link) + offsetof<Keyed>('next');
    }
    store<usize>(link, record.next);
    record.isListed = false;
    this.size--;
  }

  private link(record: Keyed): void {
    record.next = this.first(record.hash);
    store<usize>(this.bucketOf(record.hash), changetype<usize>(record));
  }

  private double(): void {
    const before = this.mask + 1;
    this.mask = 2 * before - 1;
    for (let bucket: u32 = 0; bucket < before; bucket++) {
      let at = this.first(bucket);
      store<usize>(this.bucketOf(bucket), 0);
      while (at) {
        const record = changetype<Keyed>(at);
        at = record.next;
        this.link(record);
      }
    }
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
