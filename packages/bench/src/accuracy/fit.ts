// Fits what the standards leave open. PESQ is first put on the E-model's scale by the line that it
// draws through conditions whose impairment is published, in the manner of ITU-T P.834.
import { codecTable, lookupIn, requireCodec, rFromMos } from '@cellmos/emodel';
import type { Calibration, Sourced } from '@cellmos/emodel';
import { AMR_MODES_KBPS, bandOf, type Band } from '../speech/index.ts';
import { mean } from '../statistics.ts';
import type { Condition } from './conditions.ts';
import { fitLine } from './mapping.ts';
import { listeningR, type LossWindow } from './windows.ts';

/** What the tuning half's calls gave under one condition. */
export interface Observation {
  condition: Condition;
  pesq: number;
  calls: LossWindow[][];
}

type Family = keyof typeof AMR_MODES_KBPS;
type Modes = Calibration['modes'];

const SOURCE = 'Fitted to PESQ by the accuracy study (docs/accuracy.md)';
const standardCodec = lookupIn(codecTable('standard'));

function pesqR({ condition, pesq }: Observation): number {
  return rFromMos(pesq, bandOf(condition.codec) === 'wide' ? 'wideband' : 'narrowband');
}

function trial(value: number | undefined, otherwise: Sourced): Sourced {
  return value === undefined ? otherwise : { ...otherwise, value };
}

/** With the standard profile's values, but for those given. */
function modelR({ condition, calls }: Observation, modes: Modes = [], exponent?: number): number {
  const { name, kbps } = condition.codec;
  const standard = requireCodec(name, kbps, standardCodec);
  const mode = modes.find((each) => each.name === name && each.modeKbps === kbps);
  const codec = {
    ...standard,
    ie: trial(mode?.ie, standard.ie),
    bpl: trial(mode?.bpl, standard.bpl),
    burstExponent: trial(exponent, standard.burstExponent),
  };
  return mean(calls.map((windows) => listeningR(codec, windows)));
}

function isUnbursty({ condition }: Observation): boolean {
  return condition.impairment.kind === 'clean' || condition.impairment.kind === 'random';
}

/** G.113 rates G.711 and G.729 clean and under random loss, and AMR-WB's modes clean. */
function isReference(observation: Observation): boolean {
  const { codec, impairment } = observation.condition;
  if (codec.name === 'AMR-WB') return impairment.kind === 'clean';
  return codec.name !== 'AMR' && isUnbursty(observation);
}

/** The line from the E-model's R to PESQ's. */
function referenceLine(
  observations: readonly Observation[],
  band: Band,
): ReturnType<typeof fitLine> {
  return fitLine(
    observations
      .filter((each) => isReference(each) && bandOf(each.condition.codec) === band)
      .map((each) => [modelR(each), pesqR(each)]),
  );
}

/** Where a function with one minimum has it, by ternary search. */
function minimise(cost: (x: number) => number, low: number, high: number): number {
  while (high - low > 0.004) {
    const third = (high - low) / 3;
    if (cost(low + third) <= cost(high - third)) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}

function round(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}

export function fitCalibration(observations: readonly Observation[]): Calibration {
  const lines = {
    narrow: referenceLine(observations, 'narrow'),
    wide: referenceLine(observations, 'wide'),
  };
  const measuredR = (each: Observation): number => {
    const { slope, intercept } = lines[bandOf(each.condition.codec)];
    return (pesqR(each) - intercept) / slope;
  };
  const misfit = (subset: Observation[], modes: Modes, exponent?: number): number =>
    mean(subset.map((each) => (modelR(each, modes, exponent) - measuredR(each)) ** 2));
  const of = (name: Family): Observation[] =>
    observations.filter(({ condition }) => condition.codec.name === name);

  const fitIe = (modeKbps: number): number => {
    const clean = of('AMR').filter(
      ({ condition }) => condition.codec.kbps === modeKbps && condition.impairment.kind === 'clean',
    );
    return round(
      minimise((ie) => misfit(clean, [{ name: 'AMR', modeKbps, ie, bpl: 10 }]), 0, 40),
      1,
    );
  };
  // Bpl is a line over the bit rate: a value of its own for each mode would fit the seeds.
  const fitModes = (name: Family): Modes => {
    const rates = AMR_MODES_KBPS[name];
    const [lowest, highest] = [Math.min(...rates), Math.max(...rates)];
    const ies = name === 'AMR' ? rates.map(fitIe) : [];
    const modesWith = (first: number, last: number): Modes =>
      rates.map((modeKbps, index) => {
        const bpl = first + ((last - first) * (modeKbps - lowest)) / (highest - lowest);
        return { name, modeKbps, ie: ies[index], bpl };
      });
    const subset = of(name).filter(isUnbursty);
    const lastFor = (first: number): number =>
      minimise((last) => misfit(subset, modesWith(first, last)), 1, 40);
    const first = minimise((bpl) => misfit(subset, modesWith(bpl, lastFor(bpl))), 1, 40);
    return modesWith(first, lastFor(first)).map((mode) => ({ ...mode, bpl: round(mode.bpl, 1) }));
  };

  const modes = [...fitModes('AMR'), ...fitModes('AMR-WB')];
  const bursty = of('AMR-WB').filter((each) => !isUnbursty(each));
  // Below 0, bursts would raise a score.
  const exponent = minimise((value) => misfit(bursty, modes, value), 0, 1);
  return { source: SOURCE, widebandBurstExponent: round(exponent, 2), modes };
}
