import type { Direction } from '@cellmos/scoring';
import type { Cause } from './types.ts';

const FIXES: Record<Cause, string> = {
  'uplink-loss':
    'Check the uplink noise floor for interference or passive intermodulation. If it is quiet, handsets are short of power: check tilt and overshoot, uplink power control and TTI bundling.',
  'downlink-loss':
    "Check the cell's load and downlink SINR. If it is full, check the voice bearer's priority and admission control, or move traffic to another layer. If not, look for overlapping neighbours.",
  jitter:
    'Check that voice rides a dedicated bearer (QCI or 5QI 1), then the DRX cycle, the scheduling request period and the retransmission rate. A deeper jitter buffer trades the discards for delay.',
  delay:
    "Check the route and the queues between the site and the core, such as a fallback to a slower link, and that voice rides a dedicated bearer. The delay is on the handset's side of the probe.",
  handover:
    'Check this neighbour relation: that its X2 or Xn link is up and forwards data, that no PCI is confused, and that the offset and time-to-trigger do not hand over too late.',
  backhaul:
    "Check the site's transport link for errors, fading and congestion, and that it honours the voice marking. If it is clean, check what else the sectors share, such as the baseband unit.",
  core: 'Check what these cells share: the aggregation network, security gateway and user-plane gateway, and the latest change to them. Rule out a mirror port or probe that drops packets.',
  'one-way-audio':
    "Trace the example call's voice bearer: its packet filters, tunnel ids, header compression and ciphering, and any firewall on the site's path.",
};

export function fixFor(cause: Cause, direction: Direction | null): string {
  if (cause !== 'one-way-audio' || direction === null) return FIXES[cause];
  const who = direction === 'uplink' ? 'cannot be heard' : 'hear nothing';
  return `People in this cell ${who}. ${FIXES[cause]}`;
}
