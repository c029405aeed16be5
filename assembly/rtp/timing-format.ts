/**
 * A window's timing, as a media summary carries it. docs/messages.md describes it for readers.
 *
 *   head 1 | frame byte of the lead-in 1 | one entry for each packet, in order of arrival
 *   entry:  varint(zigzag(arrival step - 20 ms) * 32 + priority * 2 + has changes) |
 *           [changes 1 | [zigzag sequence step] [zigzag timestamp step] [frame byte 1]]
 *
 * Without changes, the sequence steps by one and the timestamp step and frame byte repeat. The
 * first entry steps from the lead-in: the stream as it stood before this window.
 */

export const HEAD_HAS_LEAD_IN: u32 = 0x01;
/** Most of the window's speech was rated from its bitstream, and not by frame kind alone. */
export const HEAD_RATED_BY_BITSTREAM: u32 = 0x02;
export const HEAD_BYTES = 2;

export const PRIORITY_SHIFT = 1;
export const PRIORITY_MASK: u32 = 0x0f;
export const ARRIVAL_SHIFT = 5;

export const ARRIVAL_UNIT_US = 10;
export const USUAL_ARRIVAL_STEP = 20_000 / ARRIVAL_UNIT_US;

export const CHANGES_SEQUENCE: u32 = 0x01;
export const CHANGES_STEP: u32 = 0x02;
export const CHANGES_FRAME: u32 = 0x04;
/** The sender began a new numbering, so this packet's timing says nothing about the one before. */
export const CHANGES_RESTART: u32 = 0x08;

/** A window spans at most this many sequence numbers. */
export const MAX_WINDOW_SPAN = 8192;

export function zigzag(value: i32): u32 {
  return (value << 1) ^ (value >> 31);
}

export function unzigzag(value: u32): i32 {
  return (value >> 1) ^ -(value & 1);
}
