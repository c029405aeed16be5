import { randomUUID } from 'node:crypto';
import type { CallRecord, StreamWindow } from '@cellmos/scoring';
import type { Database } from './database.ts';
import { encodeCall, WINDOW_COLUMNS, writeWindow } from './encode.ts';
import { floorTo, HOUR_US, MINUTE_US } from './periods.ts';
import type { ProbeRow } from './probes/probes.ts';
import { RowBinary } from './row-binary.ts';

/** Rows that are written together, and the note of what they change for the rollups. */
export class Batch {
  windows = 0;
  readonly calls: string[] = [];
  readonly probes: string[] = [];
  private readonly windowRows = new RowBinary();
  private jsonBytes = 0;
  private readonly streamsByHour = new Map<number, Set<string>>();
  private readonly minutesUs = new Set<number>();
  private readonly callKeys = new Set<string>();

  get bytes(): number {
    return this.windowRows.length + this.jsonBytes;
  }

  addWindow(window: StreamWindow): void {
    writeWindow(this.windowRows, window);
    this.windows++;
    const startUs = Math.round(window.startUs);
    const hourUs = floorTo(startUs, HOUR_US);
    const streams = this.streamsByHour.get(hourUs) ?? new Set();
    this.streamsByHour.set(hourUs, streams.add(window.streamId));
    this.minutesUs.add(floorTo(startUs, MINUTE_US));
  }

  addCall(call: CallRecord): void {
    this.add(this.calls, encodeCall(call));
    this.callKeys.add(call.callKey);
  }

  addProbe(probe: ProbeRow): void {
    this.add(this.probes, JSON.stringify(probe));
  }

  get changesRollups(): boolean {
    return this.windows + this.calls.length > 0;
  }

  /** Safe to repeat after a failure at any point. */
  async write(database: Database): Promise<void> {
    await database.insert('probes', this.probes);
    if (!this.changesRollups) return;
    await database.insert('call_records', this.calls);
    await this.windowRows.insert(database, 'windows', WINDOW_COLUMNS);
    // Last, so that whoever sees the change also sees its rows.
    await database.insert('changes', [
      JSON.stringify({
        id: randomUUID(),
        streamHours: [...this.streamsByHour].flatMap(([hourUs, streams]) =>
          [...streams].map((streamId) => [hourUs, streamId]),
        ),
        minutesUs: [...this.minutesUs],
        callKeys: [...this.callKeys],
      }),
    ]);
  }

  private add(lines: string[], line: string): void {
    lines.push(line);
    this.jsonBytes += line.length;
  }
}
