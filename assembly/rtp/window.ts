// Opens and closes a stream's windows.
import { dstPortOf, srcPortOf } from '../capture/packet';
import { onWindow } from '../host';
import { MAX_WINDOW_PACKETS, WINDOW_MS, WindowField } from '../layout';
import { put, windowRecord } from '../records';
import { previousTunnelOf, Stream, tunnelOf } from './stream';
import { askFormatAgain } from './stream-format';
import { MAX_WINDOW_SPAN } from './timing-format';
import {
  beginTiming,
  gatherTiming,
  releaseTiming,
  reserveEntry,
  timingBuffer,
} from './timing-writer';

/** A window waits this long for a skipped packet, so that a swap at its edge is no loss... */
const REORDER_WAIT_US: i64 = 200_000;
/** ...but it ends this long after its time in any case. */
const MAX_OVERRUN_US: i64 = 500_000;
/** After a call's end, a stream that is quiet for longer than DTX explains has stopped. */
const STOPPED_AFTER_US: i64 = 250_000;

export function describeStream(stream: Stream): void {
  const key = changetype<usize>(stream);
  put(windowRecord, WindowField.Addresses, key);
  put(windowRecord, WindowField.SrcPort, srcPortOf(key));
  put(windowRecord, WindowField.DstPort, dstPortOf(key));
  put(windowRecord, WindowField.Ssrc, stream.extra);
}

export function describeWindow(stream: Stream): void {
  put(windowRecord, WindowField.StartUs, stream.windowStartUs);
  put(windowRecord, WindowField.EndUs, stream.windowEndUs);
  put(windowRecord, WindowField.Packets, stream.windowPackets);
  put(windowRecord, WindowField.Duplicates, stream.windowDuplicates);
  put(windowRecord, WindowField.PayloadType, stream.payloadType);
  put(windowRecord, WindowField.Format, stream.format);
  put(windowRecord, WindowField.Dscp, stream.dscp);
  put(windowRecord, WindowField.Tunnel, stream.tunnelled ? tunnelOf(stream) : 0);
  put(windowRecord, WindowField.PreviousTunnel, stream.tunnelMoved ? previousTunnelOf(stream) : 0);
  put(windowRecord, WindowField.TunnelDirection, stream.tunnelDirection);
  put(windowRecord, WindowField.Timing, timingBuffer);
  put(windowRecord, WindowField.TimingBytes, gatherTiming(stream));
}

export function closeWindow(stream: Stream): void {
  if (!stream.windowPackets) return;
  describeWindow(stream);
  releaseTiming(stream);
  stream.windowPackets = 0;
  stream.windowDuplicates = 0;
  stream.tunnelMoved = stream.isEnding = false;
  stream.hadWindow = true;
  onWindow(changetype<usize>(stream));
}

export function expectEnd(stream: Stream): void {
  stream.isEnding = stream.windowPackets > 0;
}

/** Whether a window should close although no packet has come to close it. */
export function isOverdue(stream: Stream, timeUs: i64): bool {
  if (timeUs >= stream.closeAtUs + MAX_OVERRUN_US) return true;
  return timeUs - stream.lastUs >= STOPPED_AFTER_US && stream.isEnding;
}

function isDue(stream: Stream, timeUs: i64): bool {
  if (timeUs < stream.closeAtUs) return false;
  return timeUs - stream.holeAtUs > REORDER_WAIT_US || timeUs >= stream.closeAtUs + MAX_OVERRUN_US;
}

/** Leaves a window open that has room for a packet `distance` numbers ahead. */
export function prepareWindow(stream: Stream, timeUs: i64, distance: i32): void {
  if (stream.windowPackets) {
    const full =
      stream.windowPackets == MAX_WINDOW_PACKETS ||
      stream.highestSeq + distance - stream.windowBaseSeq > MAX_WINDOW_SPAN;
    if (!full && !isDue(stream, timeUs) && reserveEntry(stream)) return;
    closeWindow(stream);
  }
  askFormatAgain(stream);
  beginTiming(stream);
  stream.windowStartUs = stream.windowEndUs = timeUs;
  stream.closeAtUs = timeUs + WINDOW_MS * 1000;
  stream.windowBaseSeq = stream.highestSeq;
}
