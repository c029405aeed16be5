import { mosFromR, R_NETWORK_CEILING, requireCodec, type CodecLookup } from '@cellmos/emodel';
import type { StreamResult } from '@cellmos/scoring';
import { bandOf, type Band, type Half } from '../speech/index.ts';
import { correlation, mean } from '../statistics.ts';
import type { Call } from './calls.ts';
import type { Condition } from './conditions.ts';
import { fitRisingCubic, type Mapping } from './mapping.ts';
import { listeningR } from './windows.ts';

/** A model's MOS beside the measured one, for a call or as the means of a condition's calls. */
export interface Pair {
  condition: Condition;
  half: Half;
  predicted: number;
  measured: number;
}

export interface Agreement {
  count: number;
  /** Of the deviation, as a share of the measured MOS. */
  meanPercent: number;
  worstPercent: number;
  withinTenPercent: number;
  pearson: number;
  rmse: number;
}

/** The product's score with the delay and advantage terms off. */
export function listeningMos({ breakdown, band, ssrc }: StreamResult): number {
  if (!breakdown || !band) throw new Error(`stream ${ssrc} has no score`);
  return mosFromR(R_NETWORK_CEILING - breakdown.codec - breakdown.loss - breakdown.discards, band);
}

function missingPercent({ packets, lost, discarded }: StreamResult): number {
  return (100 * ((lost ?? 0) + (discarded ?? 0))) / (packets + (lost ?? 0));
}

/** The formula of monitors that know no codec. It is given the discards too, which most lack. */
export function codecBlindMos(stream: StreamResult): number {
  const { burstRatio } = stream;
  const P = missingPercent(stream);
  return mosFromR(93.2 - (95 * P) / (P / (burstRatio ?? 1) + 17.3), 'narrowband');
}

/** The call as one window, which is all that the priority-weighted loss is reported for. */
export function wholeCallMos(stream: StreamResult, lookup: CodecLookup, weighted: boolean): number {
  const codec = requireCodec(stream.codec ?? '', stream.modeKbps, lookup);
  const lossPercent = weighted ? stream.weightedLossPercent : missingPercent(stream);
  if (lossPercent === null) throw new Error(`stream ${stream.ssrc} has no weighted loss`);
  const window = { weight: 1, lossPercent, burstRatio: stream.burstRatio ?? 1 };
  return mosFromR(listeningR(codec, [window]), codec.band);
}

export function pairsOf<Stream>(
  measured: ReadonlyMap<Call, number>,
  streams: ReadonlyMap<Call, Stream>,
  model: (stream: Stream) => number,
): Pair[] {
  return [...streams].flatMap(([call, stream]) => {
    const mos = measured.get(call);
    if (mos === undefined) return [];
    return {
      condition: call.condition,
      half: call.utterance.half,
      predicted: model(stream),
      measured: mos,
    };
  });
}

export function inBand(pairs: readonly Pair[], band: Band): Pair[] {
  return pairs.filter((pair) => bandOf(pair.condition.codec) === band);
}

export function inHalf(pairs: readonly Pair[], half: Half): Pair[] {
  return pairs.filter((pair) => pair.half === half);
}

/** The means of each condition's calls in one half. */
export function byCondition(calls: readonly Pair[], half: Half): Pair[] {
  const own = inHalf(calls, half);
  return [...new Set(own.map((pair) => pair.condition))].map((condition) => {
    const group = own.filter((pair) => pair.condition === condition);
    const predicted = mean(group.map((pair) => pair.predicted));
    return { condition, half, predicted, measured: mean(group.map((pair) => pair.measured)) };
  });
}

/** One rising curve for each band, fitted to the tuning half's conditions alone. */
export function fitMapper(calls: readonly Pair[]): (pair: Pair) => Pair {
  const tuning = byCondition(calls, 'tuning');
  const fit = (band: Band): Mapping =>
    fitRisingCubic(inBand(tuning, band).map((pair) => [pair.predicted, pair.measured]));
  const curves = { narrow: fit('narrow'), wide: fit('wide') };
  return (pair) => ({ ...pair, predicted: curves[bandOf(pair.condition.codec)](pair.predicted) });
}

export function deviationPercent({ predicted, measured }: Pair): number {
  return (100 * (predicted - measured)) / measured;
}

export function agreementOf(pairs: readonly Pair[]): Agreement {
  const deviations = pairs.map((pair) => Math.abs(deviationPercent(pair)));
  return {
    count: pairs.length,
    meanPercent: mean(deviations),
    worstPercent: Math.max(...deviations),
    withinTenPercent: deviations.filter((deviation) => deviation <= 10).length,
    pearson: correlation(pairs.map((pair) => [pair.predicted, pair.measured])),
    rmse: Math.sqrt(mean(pairs.map((pair) => (pair.predicted - pair.measured) ** 2))),
  };
}
