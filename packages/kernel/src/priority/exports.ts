import type { Pointer } from '../pointer.ts';

/** The exports of assembly/priority/exports.ts. */
export interface PriorityExports {
  frameRecord: Pointer;
  markRecord: Pointer;
  packetInput: Pointer;
  payloadInput: Pointer;
  priorityTrace: Pointer;
  raterState: Pointer;
  raterStateBytes: Pointer;
  ratingRecord: Pointer;
  classifyPriority(priority: number): number;
  ratePayload(format: number, bytes: number, missing: number, marker: number): void;
  readPacket(linkType: number, bytes: number, timeUs: number): void;
  setMethod(method: number): void;
  setShares(af41: number, af43: number): void;
  sourcePosition(index: number): number;
  sourceStart(index: number): number;
  startMarking(headers: number): void;
  startPriorityTrace(): void;
  tracedPackets(): number;
}
