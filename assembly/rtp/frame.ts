// A frame byte describes a packet's content: marker 1 bit | kind 2 | mode 5.
import { FrameKind, MODE_UNKNOWN } from '../layout';

export const MARKER: u32 = 0x80;
const KIND_SHIFT = 5;
const MODE_MASK: u32 = 0x1f;

/** What a payload reader returns when the payload is not of its format. */
export const MISMATCH: u32 = 0x100;
export const SPEECH: u32 = MODE_UNKNOWN;
export const SID: u32 = (FrameKind.Sid << KIND_SHIFT) | MODE_UNKNOWN;
export const EVENT: u32 = (FrameKind.Event << KIND_SHIFT) | MODE_UNKNOWN;
export const NO_DATA: u32 = (FrameKind.NoData << KIND_SHIFT) | MODE_UNKNOWN;

export function speechIn(mode: u32): u32 {
  return mode;
}

export function kindOf(frame: u32): FrameKind {
  return (frame >> KIND_SHIFT) & 3;
}

export function modeOf(frame: u32): u32 {
  return frame & MODE_MASK;
}

/** A packet of several frames is speech if one of them is, or else a SID if one is. */
export function combine(a: u32, b: u32): u32 {
  return kindOf(b) < kindOf(a) ? b : a;
}
