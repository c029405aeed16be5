import { randomInt } from 'node:crypto';
import type { CallRecord, StreamWindow } from '@cellmos/scoring';
import type { Database } from './database.ts';
import { CALL_COLUMNS, WINDOW_COLUMNS, writeCall, writeWindow } from './encode.ts';
import { FINEST_TIER, floorTo, MINUTE_US } from './periods.ts';
import type { ProbeRow } from './probes/probes.ts';
import { newChangeId } from './rollup/changes.ts';
import { RowBinary } from './row-binary.ts';
import { together } from './together.ts';

/** Rows that are written together, and the note of what they change for the rollups. */
export class Batch {
  windows = 0;
  calls = 0;
  /** Two batches that share it only cause some needless work. */
  private readonly number = randomInt(1, 2 ** 32);
  private readonly windowRows: RowBinary;
  private readonly callRows: RowBinary;
  private readonly probes: string[] = [];
  private probeBytes = 0;
  private readonly minutesUs = new Set<number>();
  private readonly slotsUs = new Set<number>();
  private readonly callKeys = new Set<string>();

  /** It takes over the memory of a batch that has been written, which spares the collector. */
  constructor(spent?: Batch) {
    this.windowRows = spent?.windowRows.emptied() ?? new RowBinary();
    this.callRows = spent?.callRows.emptied() ?? new RowBinary();
  }

  get bytes(): number {
    return this.windowRows.length + this.callRows.length + this.probeBytes;
  }

  addWindow(window: StreamWindow): void {
    this.addRevisedWindow(window);
    this.slotsUs.add(floorTo(Math.round(window.startUs), FINEST_TIER.periodUs));
  }

  addRevisedWindow(window: StreamWindow): void {
    writeWindow(this.windowRows, window);
    this.windowRows.int32(this.number);
    this.windows++;
    this.minutesUs.add(floorTo(Math.round(window.startUs), MINUTE_US));
  }

  addCall(call: CallRecord): void {
    writeCall(this.callRows, call);
    this.calls++;
    this.callKeys.add(call.callKey);
  }

  addProbe(probe: ProbeRow): void {
    const line = JSON.stringify(probe);
    this.probes.push(line);
    this.probeBytes += line.length;
  }

  get changesRollups(): boolean {
    return this.windows + this.calls > 0;
  }

  /** Safe to repeat after a failure at any point. */
  async write(database: Database): Promise<void> {
    await together([
      database.insert('probes', this.probes),
      this.callRows.insert(database, 'call_records', CALL_COLUMNS),
      this.windowRows.insert(database, 'windows', [...WINDOW_COLUMNS, 'batch']),
    ]);
    if (!this.changesRollups) return;
    // Last, so that whoever sees the change also sees its rows.
    await database.insert('changes', [
      JSON.stringify({
        id: newChangeId(),
        batch: this.number,
        windows: this.windows,
        minutesUs: [...this.minutesUs],
        slotsUs: [...this.slotsUs],
        callKeys: [...this.callKeys],
      }),
    ]);
  }
}
