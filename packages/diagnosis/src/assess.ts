// Weighs each symptom in each cell, or pair of cells, against how often it happens elsewhere.
import { medianOf, sumOf } from './arithmetic.ts';
import { faultLogOdds } from './confidence.ts';
import type { CallSample } from './sample.ts';
import { type Reading, readingsOf, type Symptom } from './symptoms.ts';
import type { Limits } from './types.ts';

/** Bounds on the share of calls that are affected in a sound cell. */
const LEAST_CHANCE = { loss: 0.02, jitter: 0.02, delay: 0.02, silence: 0.005, gap: 0.005 };
const GREATEST_CHANCE = 0.12;
/** The least chance counts as this many calls, so that a few peers cannot move it far. */
const PRIOR_CALLS = 50;

export interface Assessment {
  symptom: Symptom;
  /** The cell; or the cell left and the cell entered. */
  cells: string[];
  /** One for each call. */
  readings: Reading[];
  affected: number;
  /** The mean reading. */
  level: number;
  /** The share of calls that would be affected if nothing were wrong. */
  chance: number;
  /** The median level of the cells that look sound. */
  typical: number | null;
  /** The cell's own usual level, when that is what `limits` follow from. */
  usual?: number;
  logOdds: number;
  limits: Limits;
}

export interface Subject {
  cells: string[];
  samples: CallSample[];
}

export const shareOf = ({ affected, readings }: Assessment): number => affected / readings.length;

/** It is likelier a fault than chance. */
export const isFaulty = (one: Assessment): boolean => one.affected >= 2 && one.logOdds >= 0;

/** Most of its calls are affected, though they may be too few to be sure. */
export const isSuspect = (one: Assessment): boolean => isFaulty(one) || shareOf(one) > 0.5;

/** Subjects with no call to judge are left out. */
export function assess(symptom: Symptom, subjects: Subject[], limits: Limits): Assessment[] {
  const least = LEAST_CHANCE[symptom.kind];
  const all: Assessment[] = [];
  for (const { cells, samples } of subjects) {
    const readings = readingsOf(symptom, samples, limits);
    if (readings.length === 0) continue;
    const affected = sumOf(readings, (reading) => Number(reading.affected));
    const level = sumOf(readings, (reading) => reading.value) / readings.length;
    all.push({
      symptom,
      cells,
      readings,
      affected,
      level,
      limits,
      chance: least,
      typical: null,
      logOdds: -Infinity,
    });
  }

  const isPeer = (one: Assessment): boolean =>
    one.affected < 3 ? one.readings.length > 1 || one.affected === 0 : shareOf(one) < 0.25;
  let [peers, peerCalls, peerAffected] = [0, PRIOR_CALLS, 0];
  const soundLevels: number[] = [];
  for (const one of all) {
    if (!isPeer(one)) continue;
    peers++;
    peerCalls += one.readings.length;
    peerAffected += one.affected;
    if (!isSuspect(one)) soundLevels.push(one.level);
  }
  peerAffected += PRIOR_CALLS * least;
  const typical = medianOf(soundLevels);
  for (const one of all) {
    const own = Number(isPeer(one));
    const chance = (peerAffected - own * one.affected) / (peerCalls - own * one.readings.length);
    one.chance = Math.min(GREATEST_CHANCE, Math.max(least, chance));
    one.typical = peers > own ? typical : null;
    if (one.affected > 0) one.logOdds = faultLogOdds(one.affected, one.readings.length, one.chance);
  }
  return all;
}

/** Several cells taken as one. A call that was in two of them counts once. */
export function pooled(members: [Assessment, ...Assessment[]]): Assessment {
  const byCall = new Map<string, Reading>();
  for (const reading of members.flatMap((one) => one.readings)) {
    const { call } = reading.sample;
    if (!byCall.get(call)?.affected) byCall.set(call, reading);
  }
  const readings = [...byCall.values()];
  const affected = sumOf(readings, (reading) => Number(reading.affected));
  return {
    ...members[0],
    cells: members.toSorted((a, b) => b.level - a.level).flatMap((one) => one.cells),
    readings,
    affected,
    level: sumOf(readings, (reading) => reading.value) / readings.length,
    logOdds: faultLogOdds(affected, readings.length, members[0].chance),
  };
}
