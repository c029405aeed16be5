import { expect, it } from 'vitest';
import { DEMO_CELLS, DEMO_FAULTS, DEMO_HISTORY_S, demoTraffic } from './index.ts';
import { viewOf } from './packets/bytes.ts';

it('fills in history up to the clock, follows the clock, and ends on the signal', async () => {
  const presentUs = 1_800_000_000e6;
  const abort = new AbortController();
  let clockUs = presentUs;
  let [packets, firstUs, lastUs, aheadOfClock] = [0, 0, 0, 0];
  for await (const chunk of demoTraffic({ signal: abort.signal, nowUs: () => clockUs })) {
    const view = viewOf(chunk);
    const isHeader = view.getUint32(0, true) === 0xa1b2c3d4;
    for (let at = isHeader ? 24 : 0; at < chunk.length; at += 16 + view.getUint32(at + 8, true)) {
      lastUs = view.getUint32(at, true) * 1e6 + view.getUint32(at + 4, true);
      firstUs ||= lastUs;
      packets++;
    }
    if (lastUs > clockUs) aheadOfClock++;
    if (lastUs > presentUs + 2.9e6) abort.abort();
    else if (lastUs > clockUs - 50_000) clockUs = presentUs + 3e6;
  }
  expect(Math.abs((presentUs - firstUs) / 1e6 - DEMO_HISTORY_S)).toBeLessThan(1);
  expect(aheadOfClock).toBe(0);
  expect(packets).toBeGreaterThan(3e6);
  expect(packets).toBeLessThan(4e6);
});

it('plants each fault on its own sites, and the bad pair between real neighbours', () => {
  const find = (key: string) => DEMO_CELLS.find(({ cell }) => cell === key)!;
  const sites = DEMO_FAULTS.flatMap((fault) => fault.cells.map((key) => find(key).site));
  expect(new Set(sites).size).toBe(5);
  const pair = DEMO_FAULTS.find((fault) => fault.kind === 'bad-neighbour')!;
  expect(find(pair.from).neighbours).toContain(pair.to);
});
