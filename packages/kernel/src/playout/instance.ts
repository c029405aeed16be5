import { Instance } from '../instance.ts';
import type { Pointer } from '../pointer.ts';

/** The exports of assembly/playout/exports.ts. */
interface PlayoutExports {
  searchSegment: Pointer;
  searchSignal: Pointer;
  traceTable: Pointer;
  findSimilar(signalSamples: number, segmentSamples: number): number;
  findSimilarScalar(signalSamples: number, segmentSamples: number): number;
  replayNext(resumes: boolean): void;
  newScheduler(kind: number): number;
  startScheduler(
    scheduler: number,
    timeMs: number,
    transitMs: number,
    depthMs: number,
    packetMs: number,
  ): void;
  observePacket(scheduler: number, timeMs: number, transitMs: number): void;
  admitPacket(scheduler: number, timeMs: number, transitMs: number, begins: boolean): number;
  beginTalkspurt(scheduler: number): void;
  playoutChange(scheduler: number, timeMs: number, playoutMs: number, bufferedMs: number): number;
  scalesTime(scheduler: number): number;
}

export type PlayoutInstance = Instance & { call: PlayoutExports };

let instance: PlayoutInstance | undefined;

/** Apart from scoring's instance, so that a replay leaves nothing behind in it. */
export function playoutInstance(): PlayoutInstance {
  return (instance ??= new Instance() as PlayoutInstance);
}
