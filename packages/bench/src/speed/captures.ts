// The captures that the benchmarks read, with what each must be found to hold.
import { closeSync, existsSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { Simulation, type SimulationOptions } from '@cellmos/simulator';
import { WORK_FOLDER } from './process.ts';

export interface Capture {
  path: string;
  bytes: number;
  packets: number;
  calls: number;
  voicePackets: number;
  lost: number;
}

/** Steady AMR-WB with SIP, in plain IPv4. */
export const PLAIN: SimulationOptions = {
  concurrentCalls: 2000,
  sites: 200,
  codecMix: { 'AMR-WB': 1 },
  meanCallS: 86_400,
  tunnel: false,
  dtx: false,
  ipv6Share: 0,
  rtcpShare: 0,
  movingShare: 0,
  mobileToMobileShare: 0,
  failedSetupShare: 0,
  backgroundLossPercent: 0,
  upstreamLossPercent: 0,
  drxCycleMs: 0,
};

/** The same with GTP-U, IPv6, DTX, RTCP, loss and jitter. */
export const REALISTIC: SimulationOptions = {
  ...PLAIN,
  tunnel: true,
  dtx: true,
  ipv6Share: 1,
  rtcpShare: 1,
  backgroundLossPercent: 1,
  drxCycleMs: 40,
};

/** Writes a capture, unless an earlier run left the same one. */
export function captureOf(options: SimulationOptions, durationS: number): Capture {
  const name = createHash('sha256')
    .update(JSON.stringify([options, durationS]))
    .digest('hex')
    .slice(0, 12);
  const path = join(WORK_FOLDER, `${name}.pcap`);
  if (existsSync(`${path}.json`))
    return { ...(JSON.parse(readFileSync(`${path}.json`, 'utf8')) as Capture), path };

  const simulation = new Simulation(options);
  const file = openSync(path, 'w');
  let bytes = 0;
  for (const chunk of simulation.capture(durationS)) bytes += writeSync(file, chunk);
  closeSync(file);
  const { packets, calls, streams } = simulation.truth();
  // One packet is not yet a stream.
  const voice = streams.filter((stream) => stream.packets > 1);
  const capture: Capture = {
    path,
    bytes,
    packets,
    calls: calls.length,
    voicePackets: voice.reduce((sum, stream) => sum + stream.packets, 0),
    lost: voice.reduce((sum, stream) => sum + stream.lost, 0),
  };
  writeFileSync(`${path}.json`, JSON.stringify(capture));
  return capture;
}
