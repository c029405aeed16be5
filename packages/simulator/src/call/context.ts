import type { PacketPool } from '../engine/packet.ts';
import type { Scheduler } from '../engine/scheduler.ts';
import type { Tap } from '../engine/tap.ts';
import type { AddressPool } from '../network/addresses.ts';
import type { Settings } from '../options.ts';
import type { Random } from '../random.ts';
import type { Codec } from './codecs.ts';

/** What the parts of one call share. */
export interface CallContext {
  settings: Settings;
  scheduler: Scheduler;
  tap: Tap;
  packets: PacketPool;
  addresses: AddressPool;
  random: Random;
  callId: string;
  codec: Codec;
  ipv6: boolean;
}
