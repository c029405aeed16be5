import { HEARTBEAT_MS, ProbeState, type Heartbeat } from '@cellmos/messages';
import type { Database } from '../database.ts';

export const SILENT_AFTER_MS = 6 * HEARTBEAT_MS;
const MAX_LISTED = 10_000;

/** A probe's heartbeat. The latest for each probe is kept. */
export interface ProbeRow {
  probeId: string;
  /** Wall-clock time. */
  lastHeartbeatUs: number;
  state: 'live' | 'finished' | 'stopped';
  version: string;
  sources: string[];
  packetTimeUs: number | null;
  packets: number;
  captureDrops: number | null;
  spoolBytes: number | null;
  spoolDrops: number | null;
}

export interface ProbeHealth extends Omit<ProbeRow, 'state'> {
  state: ProbeRow['state'] | 'silent';
  heartbeatAgeMs: number;
}

const ENDS: Partial<Record<ProbeState, ProbeRow['state']>> = {
  [ProbeState.FINISHED]: 'finished',
  [ProbeState.STOPPED]: 'stopped',
};

const whole = (value: number | undefined): number | null =>
  value === undefined ? null : Math.round(value);

export function probeRowOf(heartbeat: Heartbeat, heardMs: number): ProbeRow {
  const end = ENDS[heartbeat.state];
  return {
    probeId: heartbeat.probeId,
    // A last heartbeat wins over another of the same millisecond.
    lastHeartbeatUs: heardMs * 1000 + (end ? 1 : 0),
    state: end ?? 'live',
    version: heartbeat.version,
    sources: heartbeat.sources,
    packetTimeUs: whole(heartbeat.packetTimeUs),
    packets: Math.round(heartbeat.packets),
    captureDrops: whole(heartbeat.captureDrops),
    spoolBytes: whole(heartbeat.spoolBytes),
    spoolDrops: whole(heartbeat.spoolDrops),
  };
}

/** Silent probes come first. */
export async function listProbes(database: Database, nowMs: number): Promise<ProbeHealth[]> {
  const rows = await database.select<ProbeRow>(
    'SELECT * FROM probes FINAL ORDER BY probeId LIMIT {limit:UInt32}',
    { limit: MAX_LISTED },
  );
  return rows
    .map((row): ProbeHealth => {
      const heartbeatAgeMs = Math.max(Math.round(nowMs - row.lastHeartbeatUs / 1000), 0);
      const isSilent = row.state === 'live' && heartbeatAgeMs > SILENT_AFTER_MS;
      return { ...row, heartbeatAgeMs, state: isSilent ? 'silent' : row.state };
    })
    .sort((a, b) => Number(b.state === 'silent') - Number(a.state === 'silent'));
}
