export { RESYNC_AFTER_MS } from '@cellmos/assembly/playout/layout';
export { POLICIES, type Policy } from './policies.ts';
export { replayStream } from './replay.ts';
export type { ReplayedPacket, ReplayedWindow, ReplayOptions, TimingWindow } from './replay.ts';
export { Scheduler, type SchedulerSettings } from './scheduler.ts';
export { findSimilar } from './similarity.ts';
