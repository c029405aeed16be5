import { randomUUID } from 'node:crypto';
import type { CallRecord, StreamWindow } from '@cellmos/scoring';
import type { Database } from './database.ts';
import { encodeCall, encodeWindow, WINDOWS_TARGET } from './encode.ts';
import { floorTo, HOUR_US, MINUTE_US } from './periods.ts';
import type { ProbeRow } from './probes/probes.ts';

/** Rows that are written together, and the note of what they change for the rollups. */
export class Batch {
  readonly windows: string[] = [];
  readonly calls: string[] = [];
  readonly probes: string[] = [];
  /** The length of the rows as JSON. */
  bytes = 0;
  private readonly streamHours = new Map<string, [number, string]>();
  private readonly minutesUs = new Set<number>();
  private readonly callKeys = new Set<string>();

  addWindow(window: StreamWindow): void {
    this.add(this.windows, encodeWindow(window));
    const startUs = Math.round(window.startUs);
    const hourUs = floorTo(startUs, HOUR_US);
    this.streamHours.set(`${hourUs} ${window.streamId}`, [hourUs, window.streamId]);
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
    return this.windows.length + this.calls.length > 0;
  }

  /** Safe to repeat after a failure at any point. */
  async write(database: Database): Promise<void> {
    await database.insert('probes', this.probes);
    if (!this.changesRollups) return;
    await database.insert('call_records', this.calls);
    await database.insert(WINDOWS_TARGET, this.windows);
    // Last, so that whoever sees the change also sees its rows.
    await database.insert('changes', [
      JSON.stringify({
        id: randomUUID(),
        streamHours: [...this.streamHours.values()],
        minutesUs: [...this.minutesUs],
        callKeys: [...this.callKeys],
      }),
    ]);
  }

  private add(lines: string[], line: string): void {
    lines.push(line);
    this.bytes += line.length;
  }
}
