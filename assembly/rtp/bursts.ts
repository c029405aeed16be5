// The pattern of bad (lost or discarded) speech packets in one window.
import { MeasureField } from '../layout';
import { measureRecord, put } from '../records';

/** RFC 3611, 4.7.2: this many good packets in a row end a burst. */
const GMIN = 16;

@unmanaged
class Pattern {
  packets: i32;
  bad: i32;
  runs: i32;
  goodRun: i32;
  /** The stretch since the last GMIN good packets. With one bad packet it is part of a gap. */
  stretchPackets: i32;
  stretchBad: i32;
  bursts: i32;
  burstPackets: i32;
  burstBad: i32;
}

const pattern = changetype<Pattern>(memory.data(offsetof<Pattern>(), 4));

export function beginPattern(): void {
  memory.fill(changetype<usize>(pattern), 0, offsetof<Pattern>());
  pattern.goodRun = GMIN;
}

function endStretch(): void {
  if (pattern.stretchBad > 1) {
    pattern.bursts++;
    pattern.burstPackets += pattern.stretchPackets;
    pattern.burstBad += pattern.stretchBad;
  }
  pattern.stretchPackets = pattern.stretchBad = 0;
}

export function addGood(): void {
  pattern.packets++;
  pattern.goodRun++;
}

export function addBad(packets: i32): void {
  if (pattern.goodRun > 0) pattern.runs++;
  if (pattern.goodRun >= GMIN) endStretch();
  else pattern.stretchPackets += pattern.goodRun;
  pattern.goodRun = 0;
  pattern.packets += packets;
  pattern.bad += packets;
  pattern.stretchPackets += packets;
  pattern.stretchBad += packets;
}

export function endPattern(): void {
  endStretch();
  // G.107: the mean run, over the mean run 1 / (1 - p) that random loss would have.
  const meanRun = <f64>pattern.bad / <f64>pattern.runs;
  const burstRatio = pattern.bad ? meanRun * (1 - <f64>pattern.bad / <f64>pattern.packets) : 1;
  put(measureRecord, MeasureField.SpeechExpected, pattern.packets);
  put(measureRecord, MeasureField.BurstRatio, burstRatio);
  put(measureRecord, MeasureField.Bursts, pattern.bursts);
  put(measureRecord, MeasureField.BurstPackets, pattern.burstPackets);
  put(measureRecord, MeasureField.BurstLost, pattern.burstBad);
}
