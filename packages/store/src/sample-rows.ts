import type { CallRecord, CallSide, LinkWindow, Score, StreamWindow } from '@cellmos/scoring';

/** Rows for tests to vary. They start at 2019-03-01 10:00 UTC, long before any test runs. */
export const SAMPLE_START_US = Date.UTC(2019, 2, 1, 10) * 1000;
export const SAMPLE_CELL = '001-01-257';

export function sampleScore(changes: Partial<Score> = {}): Score {
  return {
    band: 'wideband',
    r: 100,
    mos: 4,
    rMoving: 105,
    mosMoving: 4.25,
    rNetwork: 98,
    mosNetwork: 3.75,
    codecCost: 13,
    lossCost: 2,
    discardCost: 1,
    delayCost: 0.5,
    ...changes,
  };
}

export function sampleLink(changes: Partial<LinkWindow> = {}): LinkWindow {
  return {
    direction: 'uplink',
    side: 'caller',
    cell: SAMPLE_CELL,
    baseStation: null,
    access: 'lte',
    mobility: 'stationary',
    handover: null,
    source: 'rtp',
    silent: false,
    expected: 250,
    lost: 0,
    discarded: 0,
    speechMs: 5000,
    jitterMs: 3,
    legRttMs: null,
    score: sampleScore(),
    ...changes,
  };
}

/** The window that starts `atSeconds` after `SAMPLE_START_US`. */
export function sampleWindow(atSeconds: number, changes: Partial<StreamWindow> = {}): StreamWindow {
  const startUs = SAMPLE_START_US + atSeconds * 1e6;
  return {
    probeId: 'a',
    streamId: 'stream-1',
    startUs,
    endUs: startUs + 5e6,
    src: '198.18.0.1',
    srcPort: 49120,
    dst: '192.0.2.2',
    dstPort: 10000,
    ssrc: 0xfffffff0,
    callKey: 'call-1',
    callId: 'one@ims',
    talker: 'caller',
    codec: 'AMR-WB',
    codecSource: 'sdp',
    modeKbps: 12.65,
    clockHz: 16000,
    packetMs: 20,
    packets: 250,
    lost: 0,
    captureLost: 0,
    duplicates: 0,
    reordered: 0,
    discarded: 0,
    speechMs: 5000,
    jitterSamples: 250,
    jitterMeanMs: 3,
    jitterMaxMs: 7,
    burstRatio: null,
    bursts: 0,
    burstPackets: 0,
    burstLost: 0,
    priorityExpected: 1250,
    priorityLost: 0,
    priorityBasis: 'bitstream',
    longestGapMs: 0,
    onwardLossPercent: null,
    rttMs: null,
    delayMs: 150,
    delayBasis: 'assumed',
    dscp: 46,
    score: sampleScore(),
    faults: [],
    links: [sampleLink()],
    timing: new Uint8Array(),
    ...changes,
  };
}

export function sampleSide(changes: Partial<CallSide> = {}): CallSide {
  return {
    identity: 'sip:alice@ims',
    access: 'lte',
    accessAssumed: false,
    mobility: 'stationary',
    cells: [SAMPLE_CELL],
    ...changes,
  };
}

export function sampleCall(changes: Partial<CallRecord> = {}): CallRecord {
  const startUs = changes.startUs ?? SAMPLE_START_US;
  return {
    callKey: 'call-1',
    revision: 1,
    callId: 'one@ims',
    legs: ['one@ims'],
    startUs,
    answerUs: startUs,
    endUs: null,
    lastEventUs: startUs,
    outcome: 'answered',
    setupMs: 900,
    releaseCause: null,
    mobility: 'stationary',
    caller: sampleSide(),
    callee: sampleSide({ identity: 'sip:bob@ims', access: 'fixed', mobility: 'fixed', cells: [] }),
    handovers: [],
    faults: [],
    ladder: [],
    ...changes,
  };
}
