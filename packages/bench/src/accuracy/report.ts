// The study's tables, in Markdown.
import type { Calibration } from '@cellmos/emodel';
import { markdownTable } from '../markdown.ts';
import { type Band } from '../speech/index.ts';
import { correlation, mean } from '../statistics.ts';
import {
  agreementOf,
  byCondition,
  deviationPercent,
  fitMapper,
  inBand,
  inHalf,
} from './agreement.ts';
import type { Agreement, Pair } from './agreement.ts';
import { impairmentName, modeName } from './conditions.ts';

/** Every call's pair, for each way of scoring. */
export type Models = Record<'calibrated' | 'standard' | 'codec-blind', Pair[]>;

const BANDS: Band[] = ['narrow', 'wide'];
const FIGURES = ['Within 10%', 'Mean deviation', 'Worst', 'Pearson r', 'RMSE'];

function figures(agreement: Agreement): string[] {
  const { count, withinTenPercent, meanPercent, worstPercent, pearson, rmse } = agreement;
  return [
    `${withinTenPercent} of ${count}`,
    `${meanPercent.toFixed(1)}%`,
    `${worstPercent.toFixed(1)}%`,
    pearson.toFixed(3),
    rmse.toFixed(3),
  ];
}

export function heldBackConditions(calls: readonly Pair[]): Pair[] {
  return byCondition(calls, 'heldBack').map(fitMapper(calls));
}

export function targetsTable(models: Models): string {
  const ours = heldBackConditions(models.calibrated);
  const blind = heldBackConditions(models['codec-blind']);
  const columns = [undefined, ...BANDS].map((band) => {
    const agreement = agreementOf(band ? inBand(ours, band) : ours);
    const { count, withinTenPercent, meanPercent, worstPercent, pearson, rmse } = agreement;
    const ratio = rmse / agreementOf(band ? inBand(blind, band) : blind).rmse;
    const judged = (text: string, met: boolean): string => (met ? text : `${text}: **missed**`);
    return [
      judged(
        `${withinTenPercent} of ${count}, worst ${worstPercent.toFixed(1)}%`,
        withinTenPercent === count,
      ),
      judged(`${meanPercent.toFixed(1)}%`, meanPercent < 4),
      judged(pearson.toFixed(3), pearson >= 0.95),
      judged(ratio.toFixed(2), ratio <= 0.5),
    ];
  });
  const targets = [
    'Every condition within 10%',
    'Mean deviation under 4%',
    "Pearson's r at least 0.95",
    "RMSE at most 0.5 of the codec-blind formula's",
  ];
  return markdownTable(
    ['Target', 'Both bands', 'Narrowband', 'Wideband'],
    targets.map((target, row) => [target, ...columns.map((column) => column[row] ?? '')]),
  );
}

export function modelsTable(models: Models): string {
  const rows = Object.entries(models).flatMap(([name, calls]) => {
    const map = fitMapper(calls);
    const conditions = byCondition(calls, 'heldBack');
    const views = {
      'Conditions, mapped': conditions.map(map),
      'Conditions, unmapped': conditions,
      'Calls, mapped': inHalf(calls, 'heldBack').map(map),
      'Calls, unmapped': inHalf(calls, 'heldBack'),
    };
    return Object.entries(views).map(([view, pairs]) => [
      name,
      view,
      ...figures(agreementOf(pairs)),
    ]);
  });
  return markdownTable(['Model', 'Compared', ...FIGURES], rows);
}

/** PESQ and the deviation from it, for the modes that meet every impairment. */
export function conditionsTable(conditions: readonly Pair[]): string {
  const jittered = conditions.filter(({ condition }) => condition.impairment.kind === 'jitter');
  const modes = [...new Set(jittered.map(({ condition }) => modeName(condition.codec)))];
  const rowName = ({ condition: { codec, impairment } }: Pair): string =>
    impairment.kind === 'clean' && codec.dtx ? 'clean, DTX' : impairmentName(impairment);
  const shown = conditions.filter(({ condition }) => modes.includes(modeName(condition.codec)));
  const cell = (row: string, mode: string): string => {
    const pair = shown.find(
      (each) => rowName(each) === row && modeName(each.condition.codec) === mode,
    );
    if (!pair) return '';
    const deviation = deviationPercent(pair);
    const text = `${pair.measured.toFixed(2)} ${deviation < 0 ? '−' : '+'}${Math.abs(deviation).toFixed(0)}%`;
    return Math.abs(deviation) > 10 ? `**${text}**` : text;
  };
  const rows = [...new Set(shown.map(rowName))];
  return markdownTable(
    ['', ...modes],
    rows.map((row) => [row, ...modes.map((mode) => cell(row, mode))]),
  );
}

export function fittedTables({ modes, widebandBurstExponent }: Calibration): string {
  const tables = [...new Set(modes.map((mode) => mode.name))].map((name) => {
    const own = modes.filter((mode) => mode.name === name);
    const ies = own.flatMap((mode) => mode.ie ?? []);
    return markdownTable(
      [name, ...own.map((mode) => String(mode.modeKbps))],
      [...(ies.length > 0 ? [['Ie', ...ies]] : []), ['Bpl', ...own.map((mode) => mode.bpl)]],
    );
  });
  return [...tables, `The wideband burst exponent is ${widebandBurstExponent}.`].join('\n\n');
}

/** Pearson's r with ViSQOL by condition. Each list has ViSQOL as its measured side. */
export function visqolTable(models: Record<string, Pair[]>): string {
  const rows = Object.entries(models).map(([name, calls]) => [
    name,
    ...BANDS.map((band) => {
      const conditions = inBand(byCondition(calls, 'heldBack'), band);
      return correlation(conditions.map((pair) => [pair.predicted, pair.measured])).toFixed(3);
    }),
  ]);
  return markdownTable(["Pearson's r with ViSQOL", 'Narrowband', 'Wideband'], rows);
}

/** The RMSE of impaired held-back calls for each codec, after each model's own mapping. */
export function callErrorTable(models: Record<string, Pair[]>): string {
  const codecs = ['G729', 'AMR', 'AMR-WB'];
  const rows = Object.entries(models).map(([name, calls]) => {
    const impaired = inHalf(calls, 'heldBack')
      .filter(({ condition }) => condition.impairment.kind !== 'clean')
      .map(fitMapper(calls));
    const rmseOf = (codec: string): string =>
      agreementOf(impaired.filter(({ condition }) => condition.codec.name === codec)).rmse.toFixed(
        3,
      );
    return [name, ...codecs.map(rmseOf)];
  });
  return markdownTable(['RMSE by call', ...codecs], rows);
}

/** How well PESQ agrees with itself: the tuning half's mean as the held-back half's prediction. */
export function halvesTable(calls: readonly Pair[]): string {
  const tuning = new Map(
    byCondition(calls, 'tuning').map((pair) => [pair.condition, pair.measured]),
  );
  const pairs = byCondition(calls, 'heldBack').map((pair) => ({
    ...pair,
    predicted: tuning.get(pair.condition) ?? NaN,
  }));
  const rows = BANDS.map((band) => {
    const own = inBand(pairs, band);
    const offset = `${mean(own.map(deviationPercent)).toFixed(1)}%`;
    return [`${band}band`, offset, ...figures(agreementOf(own))];
  });
  return markdownTable(['PESQ against PESQ', 'Offset', ...FIGURES], rows);
}
