export { comparePolicies, type Losses, type PolicyResult } from './comparison.ts';
export { estimateGain, MAX_STUDIED_LOSS_PERCENT, type GainEstimate } from './gain.ts';
export { importanceOf } from './importance.ts';
export type { Importance, ImportanceOptions, ImportancePoint, TimedWindow } from './importance.ts';
export { congest, DROP_POLICIES } from './link.ts';
export type { DropPolicy, LinkOptions, LinkPacket } from './link.ts';
export { Marker, type MarkerCounts } from './marker.ts';
export { loopedTraffic, readStreams, SLOT_MS, syntheticTraffic } from './traffic.ts';
export type { Channel, TrafficOptions } from './traffic.ts';
