import type { CallSample } from '@cellmos/diagnosis';
import type { Traffic } from './traffic.ts';

/** Gives a run an MNC, calls and base stations of its own. */
function apart(traffic: Traffic, index: number): Traffic {
  const cellOf = (cell: string): string => cell.replace(/^001-01-/, `001-${10 + index}-`);
  const own = (name: string): string => name && `${index}/${name}`;
  const move = (samples: CallSample[]): CallSample[] =>
    samples.map((sample) => ({
      ...sample,
      cell: cellOf(sample.cell),
      from: cellOf(sample.from),
      to: cellOf(sample.to),
      call: own(sample.call),
      baseStation: own(sample.baseStation),
    }));
  return {
    ...traffic,
    cells: traffic.cells.map(cellOf),
    faults: traffic.faults.map((fault) => ({ ...fault, cells: fault.cells.map(cellOf) })),
    minutes: traffic.minutes.map(({ samples, late }) => ({
      samples: move(samples),
      late: Object.fromEntries(Object.entries(late).map(([at, held]) => [at, move(held)])),
    })),
  };
}

/** Runs of the same length, as the districts of one network that no call crosses between. */
export function asOneNetwork(runs: Traffic[]): Traffic {
  const districts = runs.map(apart);
  const [first] = districts;
  if (!first) throw new RangeError('a network needs a district');
  return {
    startUs: first.startUs,
    packets: districts.reduce((sum, district) => sum + district.packets, 0),
    cells: districts.flatMap((district) => district.cells),
    faults: districts.flatMap((district) => district.faults),
    minutes: first.minutes.map((_, at) => {
      const parts = districts.flatMap((district) => district.minutes[at] ?? []);
      const late: Record<number, CallSample[]> = {};
      for (const [arrival, held] of parts.flatMap((part) => Object.entries(part.late))) {
        (late[Number(arrival)] ??= []).push(...held);
      }
      return { samples: parts.flatMap((part) => part.samples), late };
    }),
  };
}
