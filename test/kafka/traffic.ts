// Simulated captures, cut up as separate probes would see them, with what `analyze` makes of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CellsResponse, OverviewResponse } from '@cellmos/api/contract';
import type { AnalysisResult } from '@cellmos/scoring';
import { expect } from 'vitest';
import { cellmos, eventually, type Process } from './processes.ts';

const PCAP_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;

export interface Traffic {
  whole: string;
  sip: string;
  media: string;
  /** The query for the day that it alone is on. */
  range: string;
  expected: AnalysisResult;
}

/** Copies the packets that `keep` accepts, with their clock moved. */
export function cut(from: string, to: string, keep: (packet: Buffer) => boolean, aheadS = 0) {
  const capture = readFileSync(from);
  const parts = [capture.subarray(0, PCAP_HEADER_BYTES)];
  for (let at = PCAP_HEADER_BYTES; at < capture.length;) {
    const record = capture.subarray(at, at + RECORD_HEADER_BYTES + capture.readUInt32LE(at + 8));
    record.writeUInt32LE(record.readUInt32LE() + aheadS);
    if (keep(record)) parts.push(record);
    at += record.length;
  }
  writeFileSync(to, Buffer.concat(parts));
  return to;
}

export const isSip = (packet: Buffer) => packet.includes('SIP/2.0');

async function output(...args: string[]): Promise<string> {
  const command = cellmos(args);
  expect(await command.exited, command.stderr).toBe(0);
  return command.stdout;
}

/** Each day of January 2020 has other calls. */
export async function trafficOf(folder: string, day: number, ...flags: string[]): Promise<Traffic> {
  const at = (hour: number) => new Date(Date.UTC(2020, 0, day, hour, 10)).toISOString();
  const path = (name: string) => join(folder, `${day}-${name}.pcap`);
  await output(
    ...['simulate', path('whole'), '--seed', String(day), '--start', at(9), '--sites', '3'],
    ...['--calls', '10', '--duration-s', '40', '--mean-call-s', '30', '--moving-share', '0.5'],
    ...['--faults', 'weak-uplink,congested-downlink', ...flags],
  );
  const expected = JSON.parse(await output('analyze', '--json', path('whole')));
  expect(expected.cells.length).toBeGreaterThan(3);
  return {
    whole: path('whole'),
    sip: cut(path('whole'), path('sip'), isSip),
    media: cut(path('whole'), path('media'), (packet) => !isSip(packet)),
    range: `from=${at(8)}&to=${at(10)}`,
    expected,
  };
}

/** Counts exactly, and MOS within 0.01. */
export function expectSameAsAnalyze(api: Process, { range, expected }: Traffic) {
  const linkOf = (link: AnalysisResult['cells'][0]['uplink']) =>
    link && {
      expected: link.expected,
      lost: link.lost,
      mosNetwork: link.mosNetwork === null ? null : expect.closeTo(link.mosNetwork, 1.7),
    };
  const cells = expected.cells.map(({ cell, calls, uplink, downlink }) => [
    cell,
    { calls, uplink: linkOf(uplink), downlink: linkOf(downlink) },
  ]);
  return eventually(async () => {
    const served = await api.get<CellsResponse>(`cells?${range}&limit=100`);
    expect(served.total).toBe(cells.length);
    expect(Object.fromEntries(served.cells.map((one) => [one.cell, one]))).toMatchObject(
      Object.fromEntries(cells),
    );
    const { totals } = await api.get<OverviewResponse>(`overview?${range}`);
    expect(totals.calls).toBe(expected.calls.length);
  });
}
