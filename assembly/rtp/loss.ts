// Walks a window in the order sent, and tells lost speech from silence.
import { greater } from '../extremes';
import { FrameKind, MeasureField, MODE_UNKNOWN } from '../layout';
import { beginWeights, endWeights, weighArrival, weighLost } from '../priority/weights';
import { get, measureRecord, put } from '../records';
import { Arrival, arrivalAt, hasLeadIn } from './arrivals';
import { addBad, addGood, beginPattern, endPattern } from './bursts';
import { kindOf, MARKER, modeOf } from './frame';
import { isTimed } from './jitter';
import { HISTORY_PACKETS } from './stream';
import { MAX_WINDOW_SPAN } from './timing-format';

/** In DTX, AMR and EVS send a SID this often. */
const SID_INTERVAL_MS: f64 = 160;
/** A shorter silence is never put down to a hold. */
const MIN_PAUSE_MS: f64 = 500;
const USUAL_PACKET_MS: f64 = 20;

/** The index of the arrival with each sequence number, or 0. */
const slots = heap.alloc((HISTORY_PACKETS + MAX_WINDOW_SPAN + 1) * 2) + HISTORY_PACKETS * 2;
let msPerTick: f64 = 0;
let packetMs: f64 = 0;
let hasSids = false;

function isSpeech(arrival: Arrival): bool {
  return kindOf(arrival.frame) == FrameKind.Speech;
}

function isPause(before: Arrival, after: Arrival): bool {
  if (after.timeMs - before.timeMs < MIN_PAUSE_MS) return false;
  const firstMs = arrivalAt(1).timeMs;
  return (
    before.timeMs - firstMs <= get(measureRecord, MeasureField.PauseToMs) &&
    after.timeMs - firstMs >= get(measureRecord, MeasureField.PauseFromMs)
  );
}

/**
 * How many of the packets missing between two others held speech. If s were speech and the rest
 * SIDs, they would fill s packet times and the rest SID intervals; the timestamps give s.
 */
function speechAmong(missing: i32, before: Arrival, after: Arrival): i32 {
  if (!isTimed(before) && !isTimed(after)) return 0;
  if (isSpeech(before) && isSpeech(after) && !(after.frame & MARKER)) return missing;
  if (!hasSids || after.clockBreaks || packetMs >= SID_INTERVAL_MS) return missing;
  const sentMs = (after.ticks - before.ticks) * msPerTick;
  const room = <f64>(missing + (isSpeech(before) ? 0 : 1)) * SID_INTERVAL_MS - sentMs;
  const speech = <i32>min(max(room / (SID_INTERVAL_MS - packetMs), 0), <f64>missing);
  // A talkspurt that goes on without its marker has lost at least its first packet.
  if (isSpeech(after) && !(after.frame & MARKER)) return max(speech, 1);
  return isSpeech(before) || missing > 1 ? speech : 0;
}

/** The time between two packets in which the listener had nothing, and the sender was not silent. */
function gapBetween(before: Arrival, after: Arrival, speechLost: i32): f64 {
  if (after.restarts || !isTimed(before) || !isTimed(after)) return 0;
  const lostMs = <f64>speechLost * packetMs;
  const showsDtx = !isSpeech(before) || !isSpeech(after) || (after.frame & MARKER) != 0;
  // The codecs that have modes always show their DTX. Others may only let the timestamp jump.
  const wouldShowDtx = after.seq == before.seq + 1 && modeOf(after.frame) != <u32>MODE_UNKNOWN;
  const isMute = !showsDtx && (after.clockBreaks || wouldShowDtx);
  if (isMute) return max(lostMs, after.timeMs - before.timeMs - packetMs);
  return lostMs + greater<f64>(after.transitMs - before.transitMs, 0);
}

export function measureLoss(packets: i32): void {
  msPerTick = 1000 / get(measureRecord, MeasureField.ClockHz);
  const packetTicks = get(measureRecord, MeasureField.PacketTicks);
  packetMs = packetTicks > 0 ? packetTicks * msPerTick : USUAL_PACKET_MS;

  hasSids = kindOf(arrivalAt(0).frame) == FrameKind.Sid;
  let lowest = 1;
  let highest = 0;
  let reordered = 0;
  let discarded = 0;
  let recovered = 0;
  for (let index = 1; index <= packets; index++) {
    const seq = arrivalAt(index).seq;
    if (kindOf(arrivalAt(index).frame) == FrameKind.Sid) hasSids = true;
    if (seq <= highest) reordered++;
    if (arrivalAt(index).late) discarded++;
    if (seq <= 0 && hasLeadIn()) recovered++;
    else lowest = min(lowest, seq);
    highest = max(highest, seq);
  }
  memory.fill(slots + lowest * 2, 0, (highest - lowest + 1) * 2);
  for (let index = 1; index <= packets; index++) {
    store<u16>(slots + arrivalAt(index).seq * 2, index);
  }

  let missing = 0;
  let speechLost = 0;
  let speechDiscarded = 0;
  let longestGapMs: f64 = 0;
  let leadingGapMs: f64 = 0;
  let before = arrivalAt(0);
  let isFirst = true;
  beginPattern();
  beginWeights();
  for (let seq = lowest; seq <= highest; seq++) {
    const index = <i32>load<u16>(slots + seq * 2);
    if (!index) continue;
    const arrival = arrivalAt(index);
    if ((hasLeadIn() || !isFirst) && !isPause(before, arrival)) {
      const skipped = seq - before.seq - 1;
      const skippedSpeech = skipped ? speechAmong(skipped, before, arrival) : 0;
      if (skippedSpeech) addBad(skippedSpeech);
      if (skippedSpeech) weighLost(skippedSpeech, before, arrival);
      missing += skipped;
      speechLost += skippedSpeech;
      const gapMs = gapBetween(before, arrival, skippedSpeech);
      longestGapMs = greater(longestGapMs, gapMs);
      if (isFirst) leadingGapMs = gapMs;
    }
    weighArrival(arrival);
    if (arrival.late) {
      addBad(1);
      speechDiscarded++;
    } else if (isSpeech(arrival)) {
      addGood();
    }
    before = arrival;
    isFirst = false;
  }
  endPattern();
  endWeights();

  put(measureRecord, MeasureField.Missing, missing);
  put(measureRecord, MeasureField.Recovered, recovered);
  put(measureRecord, MeasureField.Reordered, reordered);
  put(measureRecord, MeasureField.Discarded, discarded);
  put(measureRecord, MeasureField.SpeechLost, speechLost);
  put(measureRecord, MeasureField.SpeechDiscarded, speechDiscarded);
  put(measureRecord, MeasureField.LongestGapMs, longestGapMs);
  put(measureRecord, MeasureField.LeadingGapMs, leadingGapMs);
}
