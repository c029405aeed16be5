import { Readable } from 'node:stream';
import { captureFrom, Probe, readCaptures } from '@cellmos/probe';
import { pcap, type CapturedPacket } from '@cellmos/simulator';
import { expect, it } from 'vitest';
import { analyze, inTimeOrder } from './analyze.ts';
import { bye, dialog, send, T0_US, UP, voice } from './scene.ts';

/** Voice from 1 s to 3 s. */
const call = [...dialog(), ...send(UP, voice(100))];

async function summariesBy(ms: number, packets: CapturedPacket[]) {
  let summaries = 0;
  const sink = { event: () => undefined, summary: () => summaries++ };
  const probe = new Probe({ probeId: 'test', position: 'core' }, sink);
  const capture = await captureFrom('call', Readable.from([pcap(inTimeOrder(packets))]));
  await readCaptures(probe, [capture]);
  probe.idleUntil(T0_US + ms * 1000);
  return summaries;
}

it('sends the last window within a second of the BYE, and otherwise at its time', async () => {
  expect(await summariesBy(4000, [...call, bye(3000)])).toBe(1);
  expect(await summariesBy(4000, call)).toBe(0);
  expect(await summariesBy(7000, call)).toBe(1);
});

it('keeps in that window the packets that run on after the BYE', async () => {
  const { windows } = await analyze([...call, bye(1500)]);
  expect(windows).toMatchObject([{ packets: 100, lost: 0 }]);
});
