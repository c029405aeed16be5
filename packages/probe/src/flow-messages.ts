// The commonest messages are written as literals, since Protobuf's `create` works by reflection.
import type { AddressPair, Flow as KernelFlow } from '@cellmos/kernel';
import type { Flow, Tunnel } from '@cellmos/messages';

export function flowMessage({ src, srcPort, dst, dstPort }: KernelFlow): Flow {
  return { $typeName: 'cellmos.v1.Flow', src, srcPort, dst, dstPort };
}

export function tunnelMessage(pair: AddressPair | undefined): Tunnel | undefined {
  return pair && { $typeName: 'cellmos.v1.Tunnel', src: pair.src, dst: pair.dst };
}
