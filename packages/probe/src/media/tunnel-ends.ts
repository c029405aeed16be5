import type { AddressPair } from '@cellmos/kernel';
import { AgingMap, TunnelDirection } from '@cellmos/messages';

const LIMITS = { maxEntries: 100_000, maxAgeMs: 3_600_000 };
const MAX_PEERS = 64;
/** A gateway has at least this many times the peers of a base station. */
const GATEWAY_FAN_OUT = 3;

/** Learns which end of a GTP-U tunnel is the base station. In LTE, the packets do not say. */
export class TunnelEnds {
  private readonly peers = new AgingMap<Set<string>>(LIMITS);
  private readonly stations = new AgingMap<true>(LIMITS);

  advance(nowUs: number): void {
    this.peers.expire(nowUs);
    this.stations.expire(nowUs);
  }

  sawStation(address: string, timeUs: number): void {
    this.stations.set(address, true, timeUs);
  }

  directionOf({ src, dst }: AddressPair, timeUs: number): TunnelDirection {
    const srcPeers = this.peersWith(src, dst, timeUs);
    const dstPeers = this.peersWith(dst, src, timeUs);
    if (this.stations.get(src) !== this.stations.get(dst)) {
      return this.stations.get(src) ? TunnelDirection.UPLINK : TunnelDirection.DOWNLINK;
    }
    if (dstPeers >= GATEWAY_FAN_OUT * srcPeers) return TunnelDirection.UPLINK;
    return srcPeers >= GATEWAY_FAN_OUT * dstPeers
      ? TunnelDirection.DOWNLINK
      : TunnelDirection.UNSPECIFIED;
  }

  private peersWith(address: string, peer: string, timeUs: number): number {
    const peers = this.peers.get(address) ?? new Set<string>();
    if (peers.size < MAX_PEERS && !peers.has(peer))
      this.peers.set(address, peers.add(peer), timeUs);
    return peers.size;
  }
}
