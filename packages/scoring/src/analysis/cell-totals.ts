import type { CallRecord } from '../rows.ts';
import { ratio } from './figures.ts';
import { DirectionTotals } from './link-totals.ts';
import type { CellResult } from './result.ts';

/** One cell's links and calls, summed. */
export class CellTotals {
  readonly all = new DirectionTotals();
  readonly byMobility = {
    stationary: new DirectionTotals(),
    moving: new DirectionTotals(),
    handover: new DirectionTotals(),
  };
  readonly oneWayCalls = new Set<string | null>();
  private calls = 0;
  private attempts = 0;
  private failures = 0;
  private endings = 0;
  private drops = 0;

  constructor(private readonly cell: string) {}

  /** A set-up counts where a side began, and a drop where it was last. */
  addCall({ caller, callee, outcome, endUs, faults }: CallRecord): void {
    const sides = [caller.cells, callee.cells];
    this.calls++;
    if (outcome !== 'in-progress' && sides.some((cells) => cells[0] === this.cell)) {
      this.attempts++;
      if (outcome === 'failed') this.failures++;
    }
    if (
      outcome === 'answered' &&
      endUs !== null &&
      sides.some((cells) => cells.at(-1) === this.cell)
    ) {
      this.endings++;
      if (faults.includes('dropped')) this.drops++;
    }
  }

  result(): CellResult {
    const { stationary, moving, handover } = this.byMobility;
    return {
      cell: this.cell,
      calls: this.calls,
      ...this.all.result(),
      setupSuccessPercent: ratio(100 * (this.attempts - this.failures), this.attempts, 2),
      dropPercent: ratio(100 * this.drops, this.endings, 2),
      oneWayCalls: this.oneWayCalls.size,
      byMobility: {
        stationary: stationary.result(),
        moving: moving.result(),
        handover: handover.result(),
      },
    };
  }
}
