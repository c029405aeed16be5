import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openInputs, passingFragments, Probe } from '@cellmos/probe';
import { ethernet, fragment, ipUdp, pcap, rtp } from '@cellmos/simulator';
import { describeWithTools, runCellmos, scratchFolder } from '@cellmos/testing';
import { expect, it, onTestFinished } from 'vitest';
import { analyzeFiles, inTimeOrder } from '../pipeline/analyze.ts';
import { at, dialog, offer, send, SIP_UP, sipText, UP, voice } from '../pipeline/scene.ts';
import { bind, captureTool, listen, LOOPBACK, until } from './processes.ts';

const folder = scratchFolder();

it('follows a folder as its files grow and rotate', async () => {
  const ring = join(folder, 'ring');
  const packets = inTimeOrder([
    ...dialog(),
    ...send(
      UP,
      voice(900).filter((_, n) => n % 50 !== 7),
    ),
  ]);
  const [first, second, third] = [0, 300, 600].map((from) => pcap(packets.slice(from, from + 300)));
  mkdirSync(ring);
  writeFileSync(join(ring, 'notes.txt'), 'not a capture');
  writeFileSync(join(ring, 'part1'), first!);
  writeFileSync(join(ring, 'part2'), second!.subarray(0, 1000));
  const cellmos = await listen(['--watch', ring]);
  await sleep(1000);
  appendFileSync(join(ring, 'part2'), second!.subarray(1000));
  await sleep(1000);
  writeFileSync(join(ring, 'part1'), third!);

  const { streams, capture } = await cellmos.result();
  expect(streams).toMatchObject([{ callId: 'call-1', packets: 882, lost: 18, duplicates: 0 }]);
  expect(capture.warnings).toEqual([expect.stringContaining('notes.txt: not a pcap')]);
});

for (const tool of ['tcpdump', 'dumpcap'] as const) {
  describeWithTools(`an interface, through ${tool}`, [captureTool(tool)], () => {
    it('gives its last window although no further packet comes', async () => {
      const [sender, receiver] = [await bind(), await bind()];
      onTestFinished(() => [sender, receiver].forEach((socket) => socket.close()));
      const { port } = receiver.address();
      const inputs = await openInputs([], {
        interface: 'lo',
        filter: `udp port ${port}`,
        captureTool: tool,
      });
      const summaries: unknown[] = [];
      const probe = new Probe(
        { probeId: 'live', position: 'core' },
        { event: () => undefined, summary: (summary) => summaries.push(summary) },
      );
      const stop = new AbortController();
      const feeding = inputs.feed(probe, { signal: stop.signal });
      for (const packet of voice(25, { payloadType: 8 }, 160))
        sender.send(rtp(packet.payload, packet), port, LOOPBACK);

      await until('a summary', () => summaries.length > 0).finally(() => stop.abort());
      expect(await feeding).toEqual([]);
      expect(summaries).toMatchObject([{ codec: 'PCMA', flow: { dstPort: port } }]);
      expect(probe.counters).toMatchObject({ rtp: 25, captureDrops: 0 });
    });

    it('is refused in one line if it does not exist', () => {
      const { status, stderr } = runCellmos([
        'analyze',
        '--interface',
        'absent0',
        '--capture-tool',
        tool,
      ]);
      expect(status).toBe(2);
      expect(stderr).toMatch(/^cellmos: cannot capture on absent0: [^\n]*device[^\n]*\n$/);
    });
  });
}

describeWithTools(
  'a filter on ports',
  [{ name: 'tcpdump', install: 'apt-get install tcpdump' }],
  () => {
    it.each([SIP_UP, { ...SIP_UP, src: '2001:db8::1', dst: '2001:db8::2' }])(
      'passes the fragments of an INVITE from $src',
      async (flow) => {
        const pieces = fragment(ipUdp(sipText({ toTag: undefined, sdp: offer() }), flow), 200);
        const input = pcap([
          ...pieces.map((piece) => at(0, ethernet(piece))),
          ...send(UP, voice(10)),
        ]);
        const callsAfter = async (filter: string) =>
          (
            await analyzeFiles([
              [spawnSync('tcpdump', ['-r', '-', '-w', '-', filter], { input }).stdout],
            ])
          ).calls.length;
        expect(await callsAfter('udp port 5060')).toBe(0);
        expect(await callsAfter(passingFragments('udp port 5060'))).toBe(1);
      },
    );
  },
);
