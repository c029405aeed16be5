import { SOURCE_BUFFER_BYTES, SourceState } from '../layout';

export const MAX_INTERFACES = 256;

export enum Container {
  Undecided,
  Pcap,
  Pcapng,
}

@unmanaged
export class Interface {
  linkType: u32;
  ticksPerSecond: u64;
  offsetUs: i64;
}

/** One capture being read: its buffer, what its headers said, and its next packet. */
@unmanaged
export class Source {
  buffer: usize = heap.alloc(SOURCE_BUFFER_BYTES);
  at: usize = 0;
  end: usize = 0;
  /** The host has no more bytes. */
  exhausted: bool = false;
  /** What is left of a block that is of no interest and need not fit the buffer. */
  skipBytes: u32 = 0;
  state: SourceState = SourceState.NeedsBytes;

  container: Container = Container.Undecided;
  bigEndian: bool = false;
  recordHeaderBytes: u32 = 0;
  interfaceCount: u32 = 0;
  private interfaces: usize = heap.alloc(MAX_INTERFACES * offsetof<Interface>());

  packetAt: usize = 0;
  packetBytes: u32 = 0;
  packetWireBytes: u32 = 0;
  packetLinkType: u32 = 0;
  packetTimeUs: i64 = 0;

  get available(): u32 {
    return <u32>(this.end - this.at);
  }

  interfaceAt(index: u32): Interface {
    return changetype<Interface>(this.interfaces + index * offsetof<Interface>());
  }

  read16(at: usize): u32 {
    return this.bigEndian ? bswap<u16>(load<u16>(at)) : load<u16>(at);
  }

  read32(at: usize): u32 {
    return this.bigEndian ? bswap<u32>(load<u32>(at)) : load<u32>(at);
  }

  read64(at: usize): u64 {
    return this.bigEndian ? bswap<u64>(load<u64>(at)) : load<u64>(at);
  }

  /** The state of a source whose next record is not wholly in the buffer. */
  starved(): SourceState {
    if (!this.exhausted) return SourceState.NeedsBytes;
    return this.available == 0 && this.skipBytes == 0 ? SourceState.Ended : SourceState.CutOff;
  }
}
