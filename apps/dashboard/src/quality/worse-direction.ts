import type { Direction, Directions } from '@cellmos/api/contract';

/** By the R points that the network took. It is the uplink if neither has a score. */
export function worseDirection({ uplink, downlink }: Directions): Direction {
  return (downlink?.networkCost ?? -1) > (uplink?.networkCost ?? -1) ? 'downlink' : 'uplink';
}
