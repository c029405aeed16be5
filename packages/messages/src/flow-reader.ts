import type { Flow, Tunnel } from './generated/cellmos/v1/messages_pb.ts';
import type { Fields } from './wire.ts';

export const emptyFlow = (): Flow => ({
  $typeName: 'cellmos.v1.Flow',
  src: '',
  srcPort: 0,
  dst: '',
  dstPort: 0,
});
export const FLOW: Fields<Flow> = {
  1: (wire, flow) => (flow.src = wire.string()),
  2: (wire, flow) => (flow.srcPort = wire.uint32()),
  3: (wire, flow) => (flow.dst = wire.string()),
  4: (wire, flow) => (flow.dstPort = wire.uint32()),
};

export const emptyTunnel = (): Tunnel => ({ $typeName: 'cellmos.v1.Tunnel', src: '', dst: '' });
export const TUNNEL: Fields<Tunnel> = {
  1: (wire, tunnel) => (tunnel.src = wire.string()),
  2: (wire, tunnel) => (tunnel.dst = wire.string()),
};
