import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { concat } from '@cellmos/simulator';
import { describeWithTools, findTool, runCellmos, scratchFolder } from '@cellmos/testing';
import { expect, it, onTestFinished } from 'vitest';
import {
  answer,
  back,
  CELL_A,
  DOWN_SSRC,
  offer,
  SIP_UP,
  sipText,
  T0_US,
  UP,
} from '../pipeline/scene.ts';
import { hep } from '../pipeline/wrappers.ts';
import { bind, freePort, listen, LOOPBACK, start, until } from './processes.ts';

const folder = scratchFolder();

it('takes SIP and RTCP by HEP over TCP, from agents that know the password', async () => {
  const cellmos = await listen(['--hep', '0'], { CELLMOS_HEP_PASSWORD: 'sesame' });
  const report = (n: number) => {
    const block = {
      source_ssrc: DOWN_SSRC,
      highest_seq_no: 250 * n,
      packets_lost: 10 * n,
      ia_jitter: 160,
    };
    const json = JSON.stringify({ ssrc: 1, type: 201, report_blocks: [block] });
    return hep(
      { ...UP, srcPort: UP.srcPort + 1, dstPort: UP.dstPort + 1 },
      T0_US + 5e6 * n,
      5,
      Buffer.from(json),
      'sesame',
    );
  };
  const stream = concat([
    hep(
      SIP_UP,
      T0_US,
      1,
      sipText({ toTag: undefined, cell: { cellId: 105217 }, sdp: offer() }),
      'sesame',
    ),
    hep(SIP_UP, T0_US, 1, sipText({ callId: 'stranger', toTag: undefined }), 'guess'),
    hep(back(SIP_UP), T0_US + 1e6, 1, sipText({ status: 200, sdp: answer() }), 'sesame'),
    ...[1, 2, 3].map(report),
  ]);
  const socket = connect(cellmos.port, LOOPBACK);
  await new Promise((resolve) => socket.write(stream.subarray(0, 100), resolve));
  await once(socket.end(stream.subarray(100)), 'close');

  expect(await cellmos.result()).toMatchObject({
    capture: { counters: { hepRefused: 1 } },
    calls: [{ callId: 'call-1', outcome: 'answered' }],
    streams: [{ codec: 'AMR-WB', packets: 0, lost: null, onwardLossPercent: 4 }],
    cells: [{ cell: CELL_A, uplink: null, downlink: { lossPercent: 4, jitterMs: 10 } }],
  });
});

it('refuses a HEP port that is taken', async () => {
  const taken = await bind();
  onTestFinished(() => void taken.close());
  const { status, stderr } = runCellmos(['analyze', '--hep', `${taken.address().port}`]);
  expect({ status, stderr }).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('already in use'),
  });
});

const PEERS = [
  { name: 'kamailio', install: 'apt-get install kamailio' },
  { name: 'sipp', install: 'apt-get install sip-tester' },
];

describeWithTools('a real Kamailio', PEERS, () => {
  it('sends a call by HEP, and it appears', async () => {
    const cellmos = await listen(['--hep', '0', '--hep-password', 'sesame']);
    const [proxyPort, calleePort, callerPort] = [
      await freePort(),
      await freePort(),
      await freePort(),
    ];
    const config = join(folder, 'kamailio.cfg');
    writeFileSync(
      config,
      `#!KAMAILIO
      children=1
      disable_tcp=yes
      auto_aliases=no
      listen=udp:${LOOPBACK}:${proxyPort}
      loadmodule "pv.so"
      loadmodule "siptrace.so"
      modparam("siptrace", "duplicate_uri", "sip:${LOOPBACK}:${cellmos.port}")
      modparam("siptrace", "hep_mode_on", 1)
      modparam("siptrace", "hep_version", 3)
      modparam("siptrace", "auth_key", "sesame")
      modparam("siptrace", "trace_to_database", 0)
      modparam("siptrace", "trace_on", 1)
      modparam("siptrace", "trace_mode", 1)
      request_route { forward("${LOOPBACK}", ${calleePort}); }
      `,
    );
    await start(findTool('kamailio')!, ['-DD', '-E', '-f', config, '-Y', folder]).prints(
      /Listening on/,
    );
    const sipp = async (role: string, port: number, ...args: string[]) =>
      start('sipp', [
        '-sn',
        role,
        '-i',
        LOOPBACK,
        '-ci',
        LOOPBACK,
        '-p',
        `${port}`,
        '-mp',
        `${await freePort()}`,
        '-m',
        '1',
        '-nostdin',
        ...args,
      ]);
    await sipp('uas', calleePort);
    const caller = await sipp(
      'uac',
      callerPort,
      '-cid_str',
      'through-kamailio',
      `${LOOPBACK}:${proxyPort}`,
    );
    await until('the call to end', () => /Successful call.*\|\s+1\s/.test(caller.seen.stdout));

    const { calls, capture } = await cellmos.result();
    expect(capture.counters.hepRefused).toBe(0);
    expect(calls).toMatchObject([
      { callId: 'through-kamailio', outcome: 'answered', releaseCause: 'BYE from the caller' },
    ]);
  });
});
