import type { Scheduler } from '../engine/scheduler.ts';
import type { Settings } from '../options.ts';
import type { Random } from '../random.ts';
import { checkRange } from '../range.ts';
import { WeightedChoice } from '../weighted-choice.ts';
import { plantFaults, type PlantedFault } from './faults.ts';
import { layOut, type Layout } from './layout.ts';
import { LiveCell } from './live-cell.ts';

const BACKGROUND_STEP_MS = 10_000;

/** The cells with their faults planted, kept up to date as time passes. */
export class Network {
  readonly layout: Layout;
  readonly faults: PlantedFault[];
  readonly cells: LiveCell[];
  /** Where calls begin. */
  readonly load: WeightedChoice<LiveCell>;

  constructor(settings: Settings, scheduler: Scheduler, random: Random) {
    this.layout = layOut(settings);
    this.faults = plantFaults(settings.faults, this.layout.cells, random.fork());
    this.cells = this.layout.cells.map(
      (plan) => new LiveCell(plan, settings.backgroundLossPercent, random),
    );
    const byKey = new Map(this.cells.map((cell) => [cell.plan.cell, cell]));
    const find = (key: string): LiveCell => {
      const cell = byKey.get(key);
      if (cell) return cell;
      throw new RangeError(`the network has no cell "${key}"`);
    };
    for (const cell of this.cells) cell.neighbours.push(...cell.plan.neighbours.map(find));

    for (const [key, weight] of Object.entries(settings.cellWeights)) {
      checkRange(`the weight of ${find(key).plan.cell}`, weight, [0, 1e6]);
    }
    const weightOf = (cell: LiveCell): number => settings.cellWeights[cell.plan.cell] ?? 1;
    this.load = new WeightedChoice('cellWeights', this.cells, weightOf);

    for (const fault of this.faults) {
      const cells = fault.cells.map(find);
      for (const cell of cells) cell.faults.push(fault);
      for (const timeS of [fault.startS, fault.endS]) {
        if (timeS === null) continue;
        scheduler.afterMs(timeS * 1000, () => cells.forEach((cell) => cell.refresh(timeS)));
      }
      if (fault.kind !== 'bad-neighbour') continue;
      const [from, to] = [find(fault.from), find(fault.to)];
      if (!from.neighbours.includes(to)) from.neighbours.push(to);
    }
    const drift = (): void => {
      for (const cell of this.cells) cell.refresh(scheduler.nowUs / 1e6);
      scheduler.afterMs(BACKGROUND_STEP_MS, drift);
    };
    drift();
  }
}
