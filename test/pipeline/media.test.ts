import { amrPayload, concat, Random, rtcpReceiverReport } from '@cellmos/simulator';
import { describe, expect, it } from 'vitest';
import { analyze } from './analyze.ts';
import {
  datagram,
  dialog,
  DOWN,
  DOWN_SSRC,
  downlink,
  offer,
  report,
  send,
  SIP_UP,
  sipText,
  streamOf,
  UP,
  voice,
} from './scene.ts';
import { hex, u32 } from './wrappers.ts';

const random = new Random(9);
const noise = (bytes: number) => random.bytes(bytes);
const carrying = (payload: () => Uint8Array, stepTicks = 320, payloadType = 96) =>
  send(
    UP,
    voice(100, { payloadType }, stepTicks).map((packet) => ({ ...packet, payload: payload() })),
  );

describe('the codec and its mode', () => {
  it.each<[string, string, () => Uint8Array, number]>([
    ['compact', '', () => noise(33), 13.2],
    ['header-full', '', () => concat([hex('06'), noise(61)]), 24.4],
    ['header-full with a mode request', '', () => concat([hex('ff 04'), noise(33)]), 13.2],
    ['header-full only', 'hf-only=1', () => concat([hex('32'), noise(32)]), 12.65],
    ['compact AMR-WB IO', '', () => noise(60), 23.85],
  ])('are read from %s EVS', async (_, fmtp, payload, modeKbps) => {
    const result = await analyze([
      ...dialog({}, [{ payloadType: 96, encoding: 'EVS/16000', fmtp }]),
      ...carrying(payload),
    ]);
    expect(streamOf(result)).toMatchObject({ codec: 'EVS', modeKbps, mos: expect.any(Number) });
  });

  it.each<[string | null, () => Uint8Array, number, number]>([
    ['EVS', () => noise(33), 320, 16000],
    ['AMR-WB', () => amrPayload({ codec: 'AMR-WB', frames: [2], random }), 320, 16000],
    ['AMR', () => amrPayload({ codec: 'AMR', frames: [7], random }), 160, 8000],
    ['OPUS', () => noise(80), 960, 48000],
    [null, () => noise(20), 160, 8000],
  ])('are inferred as %s without SDP', async (codec, payload, stepTicks, clockHz) => {
    expect(streamOf(await analyze(carrying(payload, stepTicks)))).toMatchObject({
      codec,
      clockHz,
      codecSource: codec ? 'inferred' : 'unknown',
    });
  });

  it('are scored window by window', async () => {
    const slow = amrPayload({ codec: 'AMR-WB', frames: [0] });
    const { windows } = await analyze([
      ...dialog(),
      ...send(
        UP,
        voice(500).map((packet, n) => (n < 250 ? packet : { ...packet, payload: slow })),
      ),
    ]);
    expect(windows.map(({ modeKbps }) => modeKbps)).toEqual([12.65, 6.6]);
    expect(windows[1]!.score!.codecCost).toBeGreaterThan(windows[0]!.score!.codecCost + 10);
  });

  it('may be G.726, or change mid-stream', async () => {
    const formats = [{ payloadType: 97, encoding: 'G726-32/8000' }, { payloadType: 8 }];
    const packets = voice(200, { payloadType: 97, payload: noise(80) }, 160).map((packet, n) =>
      n < 100 ? packet : { ...packet, payloadType: 8 },
    );
    const { windows, streams } = await analyze([...dialog({}, formats), ...send(UP, packets)]);
    expect(windows.map(({ codec, score }) => [codec, score?.band])).toEqual([
      ['G726-32', 'narrowband'],
      ['PCMA', 'narrowband'],
    ]);
    expect(streams).toMatchObject([{ packets: 200, lost: 0 }]);
  });

  it('are not read from an encrypted payload', async () => {
    const invite = Buffer.from(sipText({ toTag: undefined, sdp: offer() })).toString();
    const secure = [datagram(0, SIP_UP, Buffer.from(invite.replace('RTP/AVP', 'RTP/SAVP')))];
    expect(streamOf(await analyze([...secure, ...send(UP, voice(100))]))).toMatchObject({
      packets: 100,
      codec: 'AMR-WB',
      modeKbps: null,
    });
  });
});

describe('the downlink', () => {
  const call = [...dialog(), ...send(UP, voice(500)), ...downlink(500)];

  it('is read from RTCP-XR VoIP metrics', async () => {
    // 16/256 lost and 8/256 discarded.
    const xr = concat([
      hex('80cf000a 00009999 07000008'),
      u32(DOWN_SSRC),
      hex('1008'),
      new Uint8Array(26),
    ]);
    const flow = { ...UP, srcPort: UP.srcPort + 1, dstPort: UP.dstPort + 1 };
    const { cells } = await analyze([
      ...call,
      datagram(11_100, flow, concat([rtcpReceiverReport({ ssrc: 0x9999 }), xr])),
    ]);
    expect(cells).toMatchObject([{ downlink: { lossPercent: 6.2, discardPercent: 3.2 } }]);
  });

  it('is read from RTCP where the probe sees only the uplink, and is not taken for silent', async () => {
    const reports = [1, 2, 3].map((n) =>
      report(5000 * n, DOWN, { ssrc: DOWN_SSRC, highestSequence: 250 * n, cumulativeLost: 5 * n }),
    );
    expect(await analyze([...dialog(), ...send(UP, voice(750)), ...reports])).toMatchObject({
      calls: [{ faults: [] }],
      cells: [{ uplink: { lossPercent: 0 }, downlink: { lossPercent: 2 } }],
    });
  });

  it('is read from an RFC 6035 report', async () => {
    const publish = [
      'PUBLISH sip:collector@example.org SIP/2.0',
      'Call-ID: other',
      'CSeq: 1 PUBLISH',
      'Content-Type: application/vq-rtcpxr',
      '',
      'VQSessionReport: CallTerm',
      'CallID: call-1',
      `LocalAddr: IP=${DOWN.dst} PORT=${DOWN.dstPort} SSRC=0x1111`,
      `RemoteAddr:IP=${DOWN.src} PORT=${DOWN.srcPort} SSRC=0x2222`,
      'LocalMetrics:',
      'PacketLoss: NLR=5.0 JDR=2.0',
      'Delay: RTD=200 IAJ=12',
      'RemoteMetrics:',
      'PacketLoss: NLR=50.0',
    ].join('\r\n');
    const { cells } = await analyze([...call, datagram(11_500, SIP_UP, Buffer.from(publish))]);
    expect(cells).toMatchObject([
      { uplink: { lossPercent: 0 }, downlink: { lossPercent: 5, discardPercent: 2, jitterMs: 12 } },
    ]);
  });
});
