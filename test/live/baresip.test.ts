import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@cellmos/simulator';
import { describeWithTools, scratchFolder } from '@cellmos/testing';
import { expect, it, onTestFinished } from 'vitest';
import {
  bind,
  bindPair,
  captureTool,
  freePort,
  listen,
  LOOPBACK,
  start,
  until,
} from './processes.ts';

const folder = scratchFolder();

/** A minute of a 16 kHz tone. */
function tone() {
  const samples = Int16Array.from({ length: 60 * 16_000 }, (_, n) => 8000 * Math.sin(n / 10));
  const header = Buffer.from(
    '52494646ffffffff57415645666d74201000000001000100803e0000007d00000200100064617461ffffffff',
    'hex',
  );
  header.writeUInt32LE(36 + samples.byteLength, 4);
  header.writeUInt32LE(samples.byteLength, 40);
  return Buffer.concat([header, Buffer.from(samples.buffer)]);
}

function agent(name: string, sipPort: number, rtpPort: number, args: string[] = []) {
  const home = join(folder, name);
  mkdirSync(home);
  writeFileSync(join(home, 'tone.wav'), tone());
  writeFileSync(
    join(home, 'accounts'),
    `<sip:${name}@${LOOPBACK}>;regint=0;answermode=auto;audio_codecs=AMR-WB/16000/1\n`,
  );
  const config = [
    `sip_listen ${LOOPBACK}:${sipPort}`,
    `net_interface ${LOOPBACK}`,
    `rtp_ports ${rtpPort}-${rtpPort + 1}`,
    `audio_source aufile,${home}/tone.wav`,
    `audio_player aubridge,${name}`,
    'module_path /usr/lib/baresip/modules',
    ...['amr', 'aufile', 'aubridge'].map((module) => `module ${module}.so`),
    ...['account', 'menu'].map((module) => `module_app ${module}.so`),
  ];
  writeFileSync(join(home, 'config'), `${config.join('\n')}\n`);
  return start('baresip', ['-4', '-f', home, ...args]);
}

/** Stands between the agents as a session border controller would, and loses the caller's packets. */
async function lossyRelay(calleeSipPort: number, callerRtpPort: number, calleeRtpPort: number) {
  const [sip, callerSide, calleeSide] = [await bind(), await bindPair(), await bindPair()];
  onTestFinished(() => [sip, ...callerSide, ...calleeSide].forEach((socket) => socket.close()));
  const [callerSidePort, calleeSidePort] = [
    callerSide[0].address().port,
    calleeSide[0].address().port,
  ];
  let callerSipPort = 0;
  sip.on('message', (bytes, { port }) => {
    const fromCallee = port === calleeSipPort;
    if (!fromCallee) callerSipPort = port;
    const text = bytes
      .toString()
      .replace(/m=audio \d+/, `m=audio ${fromCallee ? callerSidePort : calleeSidePort}`);
    sip.send(text, fromCallee ? callerSipPort : calleeSipPort, LOOPBACK);
  });

  const random = new Random(7);
  const fates: boolean[] = [];
  callerSide[0].on('message', (bytes) => {
    // The ends are spared, since a loss there leaves no trace.
    const lost = fates.length > 10 && fates.length < 300 && random.chance(0.08);
    fates.push(lost);
    if (!lost) calleeSide[0].send(bytes, calleeRtpPort, LOOPBACK);
  });
  callerSide[1].on('message', (bytes) => calleeSide[1].send(bytes, calleeRtpPort + 1, LOOPBACK));
  calleeSide.forEach((socket, n) =>
    socket.on('message', (bytes) => callerSide[n]!.send(bytes, callerRtpPort + n, LOOPBACK)),
  );
  return { sipPort: sip.address().port, callerSidePort, calleeSidePort, fates };
}

describeWithTools(
  'a real AMR-WB call',
  [{ name: 'baresip', install: 'apt-get install baresip-core' }, captureTool('tcpdump')],
  () => {
    it('shows the loss that was injected, captured live', async () => {
      const [callerSip, calleeSip, callerRtp, calleeRtp] = [
        await freePort(),
        await freePort(),
        await freePort(),
        await freePort(),
      ];
      const relay = await lossyRelay(calleeSip, callerRtp, calleeRtp);
      const ports = [callerSip, calleeSip, callerRtp, callerRtp + 1, calleeRtp, calleeRtp + 1];
      const cellmos = await listen([
        '--interface',
        'lo',
        '--filter',
        ports.map((port) => `udp port ${port}`).join(' or '),
      ]);

      await agent('callee', calleeSip, calleeRtp).prints(/baresip is ready/);
      const caller = agent('caller', callerSip, callerRtp, [
        '-e',
        `/dial sip:callee@${LOOPBACK}:${relay.sipPort}`,
      ]);
      await until('the call to carry audio', () => relay.fates.length > 350);
      await caller.stop();

      const { streams, calls, capture } = await cellmos.result();
      const injected = relay.fates.filter(Boolean).length;
      const towards = (port: number) => streams.find(({ dstPort }) => dstPort === port);
      expect(injected).toBeGreaterThan(10);
      expect(capture.counters.captureDrops).toBe(0);
      expect(calls).toMatchObject([{ outcome: 'answered' }]);
      expect(towards(relay.callerSidePort)).toMatchObject({
        codec: 'AMR-WB',
        modeKbps: 23.85,
        lost: 0,
        callId: calls[0].callId,
      });
      expect(towards(calleeRtp)).toMatchObject({ lost: injected, callId: calls[0].callId });
      expect(towards(callerRtp)).toMatchObject({ lost: 0 });
    });
  },
);
