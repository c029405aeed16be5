// Takes single packets into the capture walk, for a device that forwards them.
import { readFrame } from '../capture/link';
import { packet } from '../capture/packet';
import { Counter } from '../layout';
import { count } from '../records';
import { receiveQueued } from '../rtp/queue';
import { advanceClock } from '../rtp/table';
import { MAX_PACKET_BYTES } from './layout';

export const packetInput = heap.alloc(MAX_PACKET_BYTES + 64);

export function readPacket(linkType: u32, bytes: u32, timeUs: f64): void {
  count(Counter.Packets);
  advanceClock(<i64>timeUs);
  packet.timeUs = <i64>timeUs;
  readFrame(linkType, packetInput, packetInput + bytes);
  receiveQueued();
}
