// The kernel's `measure` in TypeScript, to time it against: the steps of assembly/rtp, which explains
// them, on typed arrays that are allocated once. The buffer is fixed, with no hold.
/* eslint-disable @typescript-eslint/no-non-null-assertion -- a fallback on each read would slow it */
import type { Measurement, MeasureOptions } from '@cellmos/kernel';

const MAX_PACKETS = 4096;
const HISTORY_PACKETS = 1024;
const MAX_SPAN = 8192;
const MARKER = 0x80;
const [SPEECH, SID, EVENT] = [0, 1, 2];
const [CHANGES_SEQUENCE, CHANGES_STEP, CHANGES_FRAME, CHANGES_RESTART] = [1, 2, 4, 8];
const [RESTARTS, CLOCK_BREAKS, LATE] = [1, 2, 4];
const MODE_UNKNOWN = 31;
const SID_INTERVAL_MS = 160;
const GMIN = 16;
const [SPEECH_PRIORITY, ONSET_PRIORITY] = [5, 10];

const timeMs = new Float64Array(MAX_PACKETS + 1);
const ticks = new Float64Array(MAX_PACKETS + 1);
const transitMs = new Float64Array(MAX_PACKETS + 1);
const seqs = new Int32Array(MAX_PACKETS + 1);
const frames = new Uint8Array(MAX_PACKETS + 1);
const priorities = new Uint8Array(MAX_PACKETS + 1);
const flags = new Uint8Array(MAX_PACKETS + 1);
const slots = new Uint16Array(HISTORY_PACKETS + MAX_SPAN + 1);
const modeCounts = new Uint16Array(MODE_UNKNOWN + 1);
let readAt = 0;

const kindAt = (at: number): number => (frames[at]! >> 5) & 3;
const isMarked = (at: number): boolean => (frames[at]! & MARKER) !== 0;
const unzigzag = (value: number): number => (value >>> 1) ^ -(value & 1);

function readVarint(timing: Uint8Array): number {
  let value = 0;
  for (let shift = 0; shift < 35; shift += 7) {
    const byte = timing[readAt++]!;
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) break;
  }
  return value;
}

function decode(timing: Uint8Array): number {
  let frame = (frames[0] = timing[1]!);
  let units = 0,
    tick = 0,
    seq = 0,
    step = 0,
    packets = 0;
  for (readAt = 2; readAt < timing.length;) {
    const head = readVarint(timing);
    const changes = head & 1 ? timing[readAt++]! : 0;
    seq += changes & CHANGES_SEQUENCE ? unzigzag(readVarint(timing)) : 1;
    if (changes & CHANGES_STEP) step = unzigzag(readVarint(timing));
    if (changes & CHANGES_FRAME) frame = timing[readAt++]!;
    if (++packets > MAX_PACKETS || seq < -HISTORY_PACKETS || seq > MAX_SPAN) {
      throw new RangeError('the timing does not decode');
    }
    units += unzigzag(head >>> 5) + 2000;
    timeMs[packets] = units * 0.01;
    ticks[packets] = tick += step;
    seqs[packets] = seq;
    frames[packets] = frame;
    priorities[packets] = (head >> 1) & 0x0f;
    flags[packets] = changes & CHANGES_RESTART ? RESTARTS : 0;
  }
  return packets;
}

function measureCadence(into: Measurement): void {
  modeCounts.fill(0);
  let spanTicks = 0,
    spanMs = 0,
    usualTicks = 0,
    lead = 0;
  for (let at = 1; at <= into.packets; at++) {
    const kind = kindAt(at),
      kindBefore = kindAt(at - 1);
    if (kind === SPEECH) modeCounts[frames[at]! & 0x1f]!++;
    const step = ticks[at]! - ticks[at - 1]!;
    const elapsedMs = timeMs[at]! - timeMs[at - 1]!;
    if (flags[at]! & RESTARTS || kind === EVENT || kindBefore === EVENT) continue;
    if (Math.abs(step) > 48_000 || elapsedMs > 1000) continue;
    spanTicks += step;
    spanMs += elapsedMs;
    if (kind !== SPEECH || kindBefore !== SPEECH || seqs[at] !== seqs[at - 1]! + 1) continue;
    if (step <= 0 || (isMarked(at) && !isMarked(at - 1))) continue;
    if (lead === 0) usualTicks = step;
    lead += step === usualTicks ? 1 : -1;
  }
  for (let mode = 0, most = 0; mode < MODE_UNKNOWN; mode++) {
    if (modeCounts[mode]! > most) most = modeCounts[(into.mode = mode)]!;
  }
  if (usualTicks > 0) into.state.packetTicks = usualTicks;
  into.spanTicks = spanTicks;
  into.spanMs = spanMs;
}

function backlogFollows(at: number, packets: number, msPerTick: number): boolean {
  const last = Math.min(at + 8, packets);
  return timeMs[last]! - timeMs[at]! < 0.5 * (ticks[last]! - ticks[at]!) * msPerTick;
}

function measureJitter(into: Measurement, msPerTick: number): void {
  const { packets, state } = into;
  let J = state.jitterMs,
    leastMs = -state.queuedMs,
    samples = 0,
    sumMs = 0,
    maxMs = 0,
    before = 0;
  for (let at = 1; at <= packets; at++) {
    const beforeMs = (transitMs[at] = transitMs[before]!);
    let breaks = (flags[at]! & RESTARTS) !== 0;
    if (kindAt(at) === EVENT && !breaks) continue;
    const step = ticks[at]! - ticks[before]!;
    const D = timeMs[at]! - timeMs[before]! - step * msPerTick;
    if (seqs[at]! > seqs[before]! && !breaks) {
      const jumpMs = (step - (seqs[at]! - seqs[before]!) * state.packetTicks) * msPerTick;
      breaks =
        (step < 0 && D > 100) ||
        (jumpMs > 100 && beforeMs + D < leastMs - 100) ||
        (D > (isMarked(at) ? 150 : 1000) && !backlogFollows(at, packets, msPerTick));
    }
    before = at;
    if (breaks) {
      flags[at]! |= CLOCK_BREAKS;
      continue;
    }
    leastMs = Math.min(leastMs, (transitMs[at] = beforeMs + D));
    J += (Math.abs(D) - J) / 16;
    samples++;
    sumMs += J;
    maxMs = Math.max(maxMs, J);
  }
  state.jitterMs = J;
  into.jitterSamples = samples;
  into.jitterSumMs = sumMs;
  into.jitterMaxMs = maxMs;
}

function playFixed({ packets, state, bufferDelayMs }: Measurement): void {
  let anchorMs = -state.queuedMs,
    lateSinceMs = Infinity,
    before = 0;
  for (let at = 1; at <= packets; at++) {
    if (kindAt(at) === EVENT) continue;
    const nowMs = timeMs[at]!,
      ownMs = transitMs[at]!;
    anchorMs = Math.min(anchorMs + 0.002 * Math.max(nowMs - timeMs[before]!, 0), ownMs);
    before = at;
    if (ownMs - anchorMs <= bufferDelayMs) {
      lateSinceMs = Infinity;
    } else if (flags[at]! & CLOCK_BREAKS || nowMs - lateSinceMs >= 200) {
      anchorMs = ownMs;
      lateSinceMs = Infinity;
    } else {
      if (kindAt(at) === SPEECH) flags[at]! |= LATE;
      lateSinceMs = Math.min(lateSinceMs, nowMs);
    }
  }
  state.queuedMs = transitMs[before]! - anchorMs;
}

let hasSids = false;

function speechAmong(before: number, at: number, msPerTick: number, packetMs: number): number {
  const missing = seqs[at]! - seqs[before]! - 1;
  const wasSpeech = kindAt(before) === SPEECH;
  const goesOn = kindAt(at) === SPEECH && !isMarked(at);
  if (kindAt(before) === EVENT && kindAt(at) === EVENT) return 0;
  if ((wasSpeech && goesOn) || !hasSids || flags[at]! & CLOCK_BREAKS || packetMs >= SID_INTERVAL_MS)
    return missing;
  const sentMs = (ticks[at]! - ticks[before]!) * msPerTick;
  const room = (missing + (wasSpeech ? 0 : 1)) * SID_INTERVAL_MS - sentMs;
  const speech = Math.min(Math.max(room / (SID_INTERVAL_MS - packetMs), 0), missing) | 0;
  if (goesOn) return Math.max(speech, 1);
  return wasSpeech || missing > 1 ? speech : 0;
}

function gapBetween(before: number, at: number, lostMs: number, packetMs: number): number {
  if (flags[at]! & RESTARTS || kindAt(before) === EVENT || kindAt(at) === EVENT) return 0;
  const showsDtx = kindAt(before) !== SPEECH || kindAt(at) !== SPEECH || isMarked(at);
  const wouldShowDtx = seqs[at] === seqs[before]! + 1 && (frames[at]! & 0x1f) !== 0x1f;
  if (!showsDtx && (flags[at]! & CLOCK_BREAKS || wouldShowDtx))
    return Math.max(lostMs, timeMs[at]! - timeMs[before]! - packetMs);
  return lostMs + Math.max(transitMs[at]! - transitMs[before]!, 0);
}

function priorityOfLost(speech: number, before: number, at: number, isRated: boolean): number {
  if (!isRated) {
    const lostOnset = kindAt(before) === SID && !isMarked(at);
    return speech * SPEECH_PRIORITY + (lostOnset ? ONSET_PRIORITY - SPEECH_PRIORITY : 0);
  }
  const left = before > 0 && kindAt(before) === SPEECH ? 1 : 0;
  const right = kindAt(at) === SPEECH ? 1 : 0;
  const sum = left * priorities[before]! + right * priorities[at]!;
  return speech * (left + right ? sum / (left + right) : SPEECH_PRIORITY);
}

class Pattern {
  packets = 0;
  bad = 0;
  runs = 0;
  goodRun = GMIN;
  private stretchPackets = 0;
  private stretchBad = 0;

  addBad(packets: number, into: Measurement): void {
    if (this.goodRun > 0) this.runs++;
    if (this.goodRun >= GMIN) this.endStretch(into);
    else this.stretchPackets += this.goodRun;
    this.goodRun = 0;
    this.packets += packets;
    this.bad += packets;
    this.stretchPackets += packets;
    this.stretchBad += packets;
  }

  endStretch(into: Measurement): void {
    if (this.stretchBad > 1) {
      into.bursts++;
      into.burstPackets += this.stretchPackets;
      into.burstLost += this.stretchBad;
    }
    this.stretchPackets = this.stretchBad = 0;
  }
}

function measureLoss(into: Measurement, msPerTick: number, hasLeadIn: boolean): void {
  const { packets, state } = into;
  const packetMs = state.packetTicks > 0 ? state.packetTicks * msPerTick : 20;
  let lowest = 1,
    highest = 0;
  hasSids = kindAt(0) === SID;
  for (let at = 1; at <= packets; at++) {
    const seq = seqs[at]!;
    hasSids ||= kindAt(at) === SID;
    if (seq <= highest) into.reordered++;
    else highest = seq;
    if (flags[at]! & LATE) into.discarded++;
    if (seq <= 0 && hasLeadIn) into.recovered++;
    else if (seq < lowest) lowest = seq;
  }
  slots.fill(0, HISTORY_PACKETS + lowest, HISTORY_PACKETS + highest + 1);
  for (let at = 1; at <= packets; at++) slots[HISTORY_PACKETS + seqs[at]!] = at;

  const pattern = new Pattern();
  let received = 0,
    longestGapMs = 0,
    before = 0;
  for (let seq = lowest; seq <= highest; seq++) {
    const at = slots[HISTORY_PACKETS + seq]!;
    if (at === 0) continue;
    if (hasLeadIn || before > 0) {
      const skipped = seq - seqs[before]! - 1;
      const speech = skipped ? speechAmong(before, at, msPerTick, packetMs) : 0;
      if (speech) {
        pattern.addBad(speech, into);
        into.priorityLost += priorityOfLost(speech, before, at, into.priorityBasis === 'bitstream');
        into.speechLost += speech;
      }
      into.missing += skipped;
      const gapMs = gapBetween(before, at, speech * packetMs, packetMs);
      if (gapMs > longestGapMs) longestGapMs = gapMs;
      if (before === 0) into.leadingGapMs = gapMs;
    }
    before = at;
    if (kindAt(at) !== SPEECH) continue;
    received += priorities[at]!;
    if (flags[at]! & LATE) {
      pattern.addBad(1, into);
      into.speechDiscarded++;
      into.priorityDiscarded += priorities[at]!;
    } else {
      pattern.packets++;
      pattern.goodRun++;
    }
  }
  pattern.endStretch(into);
  const { bad, runs } = pattern;
  into.burstRatio = bad ? (bad / runs) * (1 - bad / pattern.packets) : 1;
  into.speechExpected = pattern.packets;
  into.priorityExpected = received + into.priorityLost;
  into.longestGapMs = longestGapMs;
}

export function measureInTypeScript(
  timing: Uint8Array,
  { clockHz, bufferMs, state }: MeasureOptions,
): Measurement {
  // prettier-ignore
  const into: Measurement = {
    state: { jitterMs: state.jitterMs, queuedMs: state.queuedMs, packetTicks: state.packetTicks },
    packets: decode(timing), bufferDelayMs: bufferMs, mode: MODE_UNKNOWN,
    priorityBasis: timing[0]! & 2 ? 'bitstream' : 'frame-kind',
    missing: 0, recovered: 0, reordered: 0, discarded: 0, spanTicks: 0, spanMs: 0,
    speechExpected: 0, speechLost: 0, speechDiscarded: 0, longestGapMs: 0, leadingGapMs: 0,
    priorityExpected: 0, priorityLost: 0, priorityDiscarded: 0,
    burstRatio: 1, bursts: 0, burstPackets: 0, burstLost: 0,
    jitterSamples: 0, jitterSumMs: 0, jitterMaxMs: 0,
  };
  measureCadence(into);
  measureJitter(into, 1000 / clockHz);
  playFixed(into);
  measureLoss(into, 1000 / clockHz, (timing[0]! & 1) !== 0);
  return into;
}
