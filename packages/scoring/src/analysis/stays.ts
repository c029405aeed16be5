import type { LinkWindow } from '../rows.ts';
import { LinkTotals } from './link-totals.ts';

/** The links of one side in one place. Whether that side moved is known only at the end. */
interface Stay extends Pick<
  LinkWindow,
  'direction' | 'side' | 'cell' | 'baseStation' | 'mobility' | 'silent'
> {
  callKey: string | null;
  isHandover: boolean;
  totals: LinkTotals;
}

/** One stream's links, summed by place. */
export class Stays {
  readonly all: Stay[] = [];

  add(link: LinkWindow, callKey: string | null): void {
    const { direction, side, cell, baseStation, mobility, silent } = link;
    if (cell === null && baseStation === null) return;
    const isHandover = link.handover !== null;
    let stay = this.all.findLast(
      (known) =>
        known.direction === direction &&
        known.side === side &&
        known.cell === cell &&
        known.isHandover === isHandover &&
        known.silent === silent &&
        known.callKey === callKey &&
        (side !== null || known.mobility === mobility) &&
        (cell !== null || known.baseStation === baseStation),
    );
    if (!stay) {
      const totals = new LinkTotals();
      stay = { direction, side, cell, baseStation, mobility, silent, callKey, isHandover, totals };
      this.all.push(stay);
    }
    stay.totals.add(link);
  }
}
