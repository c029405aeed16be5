// Puts a fault into words and figures.
import { sumOf, tenths } from './arithmetic.ts';
import type { Assessment } from './assess.ts';
import { confidenceOf, probabilityOf } from './confidence.ts';
import { harmOf, type NetworkFault } from './faults.ts';
import { fixFor } from './fixes.ts';
import type { Figure, Finding } from './types.ts';

const MAX_LISTED_CELLS = 100;

const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function wordsOf({ symptom, limits }: Assessment): {
  name: string;
  unit: '%' | 'ms';
  test: string;
} {
  const { kind, direction } = symptom;
  const lossLimit = `${tenths(limits.lossPercent)}% or more of their`;
  const orMore = (limitMs: number): string => `${Math.round(limitMs)} ms or more`;
  switch (kind) {
    case 'loss':
      return {
        name: `${direction} loss`,
        unit: '%',
        test: `lost ${lossLimit} ${direction} packets`,
      };
    case 'jitter': {
      const test = `had ${direction} jitter of ${orMore(limits.jitterMs)}, or ${lossLimit} packets came too late to play`;
      return { name: `${direction} jitter`, unit: 'ms', test };
    }
    case 'delay': {
      const test = `had a round trip of ${orMore(limits.legRttMs)} between the probe and the handset`;
      return { name: 'round trip', unit: 'ms', test };
    }
    case 'silence': {
      const test = `had a silent ${direction} while the other direction flowed`;
      return { name: `calls with a silent ${direction}`, unit: '%', test };
    }
    case 'gap': {
      const test = `that made this handover had a speech gap of ${orMore(limits.handoverGapMs)}`;
      return { name: 'speech gap', unit: 'ms', test };
    }
  }
}

function amountOf(sign: Assessment, value: number): string {
  return wordsOf(sign).unit === '%' ? `${tenths(value)}%` : `${Math.round(value)} ms`;
}

function headlineOf(sign: Assessment): string {
  const { symptom, affected, readings, level } = sign;
  if (symptom.kind !== 'silence') return `${wordsOf(sign).name} of ${amountOf(sign, level)}`;
  return `one-way audio in ${affected} of ${plural(readings.length, 'call')}`;
}

function discardPercentOf({ readings }: Assessment): number {
  const percents = sumOf(readings, ({ sample }) => (100 * sample.discarded) / sample.expected);
  return tenths(percents / readings.length);
}

function sentencesOf(sign: Assessment): string[] {
  const { name, test } = wordsOf(sign);
  const { affected, readings, level, typical, usual, symptom } = sign;
  const sentences = [`${affected} of ${plural(readings.length, 'call')} ${test}.`];
  if (symptom.kind === 'silence') return sentences;
  const [reference, where] = usual === undefined ? [typical, 'elsewhere'] : [usual, 'as a rule'];
  const elsewhere = reference === null ? '' : `, against ${amountOf(sign, reference)} ${where}`;
  sentences.push(`The mean ${name} was ${amountOf(sign, level)}${elsewhere}.`);
  if (symptom.kind === 'jitter' && discardPercentOf(sign) > 0) {
    sentences.push(`${discardPercentOf(sign)}% of packets came too late for the jitter buffer.`);
  }
  return sentences;
}

function figuresOf(sign: Assessment): Figure[] {
  const { name, unit } = wordsOf(sign);
  const typical = sign.typical === null ? null : tenths(sign.typical);
  return [{ label: capital(name), value: tenths(sign.level), unit, typical }];
}

function scopeOf({ cause, site, cells, signs }: NetworkFault): [summary: string, ...why: string[]] {
  const headline = headlineOf(signs[0]);
  if (cause === 'handover') return [`${headline} in handovers from ${cells[0]} to ${cells[1]}`];
  if (cause === 'backhaul') {
    const why = `${cells.length} cells of ${site} are hit alike, which points to what they share.`;
    return [`${headline} across ${site}`, why];
  }
  if (cause !== 'core') return [headline];
  const why = `${cells.length} cells at several sites are hit alike, which no one site explains.`;
  return [`${headline} across ${cells.length} cells`, why];
}

/** A bad call that is not an extreme one. */
function exampleOf({ signs }: NetworkFault): string | null {
  const bad = signs[0].readings.filter(({ affected, sample }) => affected && sample.claimed);
  const choice = bad.sort(
    (a, b) => b.value - a.value || a.sample.call.localeCompare(b.sample.call),
  );
  return choice[choice.length >> 2]?.sample.call ?? null;
}

/** For a handover, the finding is that of the cell that was left. */
export function explain(fault: NetworkFault): Finding {
  const { cause, cells, signs, site } = fault;
  const [sign] = signs;
  const [summary, ...why] = scopeOf(fault);
  const directions = new Set(signs.map((one) => one.symptom.direction));
  const direction = directions.size === 1 ? sign.symptom.direction : null;
  const [from = '', to = ''] = cells;
  const isShared = cause === 'backhaul' || cause === 'core';
  const harm = tenths(harmOf(sign));
  const hasHarm = harm >= 1 && sign.symptom.kind !== 'silence';
  const count = (label: string, value: number, unit: Figure['unit']): Figure[] => [
    { label, value, unit, typical: null },
  ];
  return {
    cause,
    direction,
    ...confidenceOf(probabilityOf(Math.max(...signs.map((one) => one.logOdds)))),
    summary: capital(summary),
    evidence: [
      ...why,
      ...signs.flatMap(sentencesOf),
      ...(hasHarm
        ? [`The ${wordsOf(sign).name} took ${harm} R points from the average call.`]
        : []),
      ...(sign.readings.length === 1
        ? ['One call cannot tell a bad cell from a bad handset.']
        : []),
    ],
    figures: [
      ...signs.flatMap(figuresOf),
      ...count('Calls affected', sign.affected, 'calls'),
      ...count('Calls judged', sign.readings.length, 'calls'),
      ...(hasHarm ? count('Cost per call', harm, 'R') : []),
      ...(isShared ? count('Cells hit', cells.length, 'cells') : []),
    ],
    fix: fixFor(cause, direction),
    neighbour: cause === 'handover' ? { cell: to, from, to } : null,
    group: isShared
      ? { site, cellCount: cells.length, cells: cells.slice(0, MAX_LISTED_CELLS) }
      : null,
    exampleCallKey: exampleOf(fault),
  };
}
