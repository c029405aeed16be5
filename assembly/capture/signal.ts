import { onSignal } from '../host';
import { SignalField, SignalKind } from '../layout';
import { put, signalRecord } from '../records';
import { receiveQueued } from '../rtp/queue';
import { dstPortOf, packet, packetKey, packetTunnel, srcPortOf } from './packet';

/** Hands the packet's payload to the host. */
export function signal(kind: SignalKind, at: usize, end: usize, sequence: u32, flags: u32): void {
  receiveQueued();
  put(signalRecord, SignalField.Kind, kind);
  put(signalRecord, SignalField.TimeUs, packet.timeUs);
  put(signalRecord, SignalField.Addresses, packetKey);
  put(signalRecord, SignalField.SrcPort, srcPortOf(packetKey));
  put(signalRecord, SignalField.DstPort, dstPortOf(packetKey));
  put(signalRecord, SignalField.Tunnel, packet.tunnelled ? packetTunnel : 0);
  put(signalRecord, SignalField.Payload, at);
  put(signalRecord, SignalField.PayloadBytes, end - at);
  put(signalRecord, SignalField.Sequence, sequence);
  put(signalRecord, SignalField.Flags, flags);
  onSignal();
}
