import { groupBy } from './arithmetic.ts';
import { type Assessment, isFaulty } from './assess.ts';
import { sortCalls } from './calls.ts';
import { confidenceOf, probabilityOf } from './confidence.ts';
import { costOf } from './cost.ts';
import { explain } from './explain.ts';
import { byWeight, examine, type NetworkFault } from './faults.ts';
import type { CallSample } from './sample.ts';
import type { CellDiagnosis, DiagnosisOptions, Finding } from './types.ts';

/** A fault that hits this share of calls could hide behind a few clean ones. */
const HIDDEN_SHARE = 0.25;

const hundredths = (value: number): number => Math.round(value * 100) / 100;

function seenFrom(cell: string, finding: Finding, own: Assessment[], fault: NetworkFault): Finding {
  const { neighbour, group } = finding;
  if (neighbour?.to === cell)
    return { ...finding, neighbour: { ...neighbour, cell: neighbour.from } };
  if (!group) return finding;
  const readings = own.find((one) => one.symptom === fault.signs[0].symptom)?.readings;
  const example = readings?.find(({ affected, sample }) => affected && sample.claimed);
  return { ...finding, exampleCallKey: example?.sample.call ?? finding.exampleCallKey };
}

function soundness(own: Assessment[], calls: number): number {
  const doubt = probabilityOf(Math.max(...own.map((one) => one.logOdds)));
  return (1 - doubt) * (1 - (1 - HIDDEN_SHARE) ** calls);
}

/** Every cell in the samples, worst first. */
export function diagnose(
  samples: Iterable<CallSample>,
  options?: DiagnosisOptions,
): CellDiagnosis[] {
  const calls = sortCalls(samples);
  const { faults, assessments, sitesOf } = examine(calls, options);
  // A symptom that no call shows casts no doubt and gives no example.
  const ofCells = groupBy(
    assessments.filter((one) => one.affected > 0),
    (one) => one.cells.join(' '),
  );
  const explained = faults
    .sort((a, b) => byWeight(a.signs[0], b.signs[0]))
    .flatMap((fault) => {
      const finding = explain(fault);
      return fault.cells.map((cell) => ({ cell, fault, finding }));
    });
  const faultsOfCells = groupBy(explained, (entry) => entry.cell);

  const rows = [...calls.cells.values()].map(({ cell, all }) => {
    const own = ofCells.get(cell) ?? [];
    const callCount = new Set(all.map((sample) => sample.call)).size;
    // One bad handover, or one call that alone has RTCP, says nothing of a cell with other calls.
    const entries = (faultsOfCells.get(cell) ?? []).filter(
      ({ fault }) => callCount === 1 || fault.signs.some(isFaulty),
    );
    const findings = entries.map(({ fault, finding }) => seenFrom(cell, finding, own, fault));
    const { costPerCall, provenCost } = costOf(all);
    const { confidence, confidenceLevel } = confidenceOf(
      findings[0]?.confidence ?? soundness(own, callCount),
    );
    const diagnosis = {
      cell,
      site: sitesOf(cell)[0] ?? cell,
      calls: callCount,
      costPerCall: costPerCall === null ? null : hundredths(costPerCall),
      provenCost: hundredths(provenCost),
      confidence,
      confidenceLevel,
      cause: findings[0]?.cause ?? null,
      findings,
      rank: 0,
    };
    return { diagnosis, isProven: entries.some(({ fault }) => fault.signs.some(isFaulty)) };
  });
  return rows
    .sort(
      ({ diagnosis: a, isProven: aIsProven }, { diagnosis: b, isProven: bIsProven }) =>
        Number(bIsProven) - Number(aIsProven) ||
        b.provenCost - a.provenCost ||
        (b.costPerCall ?? -1) - (a.costPerCall ?? -1) ||
        a.cell.localeCompare(b.cell),
    )
    .map(({ diagnosis }, index) => Object.assign(diagnosis, { rank: index + 1 }));
}
