import { basename } from 'node:path';
import { create, HeartbeatSchema, type Heartbeat, type ProbeState } from '@cellmos/messages';
import type { Probe } from '@cellmos/probe';
import manifest from '../package.json' with { type: 'json' };

const MAX_SOURCES = 20;

export function heartbeatOf(
  probeId: string,
  probe: Probe,
  names: string[],
  state: ProbeState,
): Heartbeat {
  const { packets, captureDrops } = probe.counters;
  return create(HeartbeatSchema, {
    probeId,
    state,
    version: manifest.version,
    sources: names.slice(0, MAX_SOURCES).map((name) => basename(name)),
    packetTimeUs: probe.nowUs || undefined,
    packets,
    // Most captures do not count their drops, and a zero cannot be told from that.
    captureDrops: captureDrops || undefined,
  });
}
