// Notices when a stream moves to another base station's GTP-U tunnel.
import { copyPair, packet, packetTunnel, sameAddress } from '../capture/packet';
import { ADDRESS_BYTES } from '../layout';
import { previousTunnelOf, Stream, tunnelOf } from './stream';

/** A tunnel that shares no end with the known one takes over after this many packets. */
const MAX_STRANGER_RUN: u32 = 10;

function adopt(stream: Stream): void {
  copyPair(tunnelOf(stream), packetTunnel);
  stream.tunnelled = true;
  stream.tunnelDirection = packet.tunnelDirection;
  stream.strangerRun = 0;
}

/**
 * A handover changes one end of the tunnel and keeps the other. A copy from the next hop (S1-U,
 * then S5) shares no end in the same place, so it is not taken for one.
 */
export function hasMoved(stream: Stream, isNewest: bool): bool {
  if (!packet.tunnelled) return false;
  if (!stream.tunnelled) adopt(stream);
  const known = tunnelOf(stream);
  const sameSrc = sameAddress(known, packetTunnel);
  const sameDst = sameAddress(known + ADDRESS_BYTES, packetTunnel + ADDRESS_BYTES);
  if (sameSrc && sameDst) {
    stream.strangerRun = 0;
    return false;
  }
  if (!isNewest) return false;
  return sameSrc || sameDst || ++stream.strangerRun >= MAX_STRANGER_RUN;
}

export function move(stream: Stream): void {
  copyPair(previousTunnelOf(stream), tunnelOf(stream));
  adopt(stream);
  stream.tunnelMoved = true;
}
