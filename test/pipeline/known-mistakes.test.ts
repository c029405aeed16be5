// Inputs that call-quality monitors are known to have got wrong.
import {
  amrPayload,
  concat,
  ethernet,
  fragment,
  ntpMiddle,
  rtcpSenderReport,
} from '@cellmos/simulator';
import { describe, expect, it } from 'vitest';
import { analyze } from './analyze.ts';
import * as scene from './scene.ts';
import { espTransport, hex, tcp, WRAPPERS } from './wrappers.ts';

const {
  answer,
  at,
  bye,
  CELL_A,
  datagram,
  dialog,
  DOWN,
  DOWN_SSRC,
  downlink,
  fromHandset,
  offer,
  report,
} = scene;
const { send, SID, SIP_UP, sipText, streamOf, T0_US, toHandset, UP, UP_SSRC, voice } = scene;
const CLEAN = { lost: 0, discarded: 0, jitterMaxMs: 0 };
const uplinkOf = async (packets: scene.Voice[]) =>
  streamOf(await analyze([...dialog(), ...send(UP, packets)]));
const twoWay = (packets: number) => [
  ...dialog(),
  ...send(UP, voice(packets)),
  ...downlink(packets),
];
/** The handset's report on the downlink, after `n` windows. */
const heard = (n: number, block = {}) =>
  report(1100 + 5000 * n, DOWN, { ssrc: DOWN_SSRC, highestSequence: 99 + 250 * n, ...block });

describe('RTCP', () => {
  it('has a cumulative count, so early loss leaves later windows clean', async () => {
    const reports = Array.from({ length: 60 }, (_, n) => heard(n + 1, { cumulativeLost: 20 }));
    const { windows } = await analyze([...twoWay(15_000), ...reports]);
    const losses = windows.flatMap(({ links }) =>
      links.filter(({ direction }) => direction === 'downlink').map(({ lost }) => lost),
    );
    expect(losses).toEqual([20, ...Array(losses.length - 1).fill(0)]);
    expect(windows.findLast(({ score }) => score)!.score!.lossCost).toBe(0);
  });

  it('has a signed count, so 0xFFFFFE is -2', async () => {
    const { cells } = await analyze([
      ...twoWay(500),
      heard(1, { cumulativeLost: 0xfffffe }),
      heard(2, { cumulativeLost: 3 }),
    ]);
    expect(cells[0]!.downlink).toMatchObject({ expected: 500, lost: 5 });
  });

  it("gives jitter in ticks of the stream's clock", async () => {
    expect(
      (await analyze([...twoWay(250), heard(1, { jitterTicks: 190 })])).cells[0]!.downlink!
        .jitterMs,
    ).toBeCloseTo(11.9, 1);
  });

  it('from one side only leaves the delay partly assumed', async () => {
    const sent = datagram(
      2000,
      { ...DOWN, srcPort: 10_001, dstPort: 49_121 },
      rtcpSenderReport({ ssrc: DOWN_SSRC, timeUs: T0_US }),
    );
    const result = await analyze([
      ...twoWay(500),
      sent,
      heard(1, { lsr: ntpMiddle(T0_US), dlsr: 4 * 65536 }),
    ]);
    expect(streamOf(result, DOWN_SSRC)).toMatchObject({
      rttMs: null,
      delayBasis: 'partly-assumed',
    });
  });

  it('without LSR and DLSR is still scored, with an assumed delay', async () => {
    const result = await analyze([...twoWay(250), heard(1)]);
    expect(streamOf(result, DOWN_SSRC)).toMatchObject({ rttMs: null, delayBasis: 'assumed' });
    expect(result.cells[0]!.downlink!.mosNetwork).toBeGreaterThan(4);
  });

  it('whose highest sequence stands still shows a receiver that hears nothing', async () => {
    const stuck = [2, 3, 4].map((n) => heard(n, { highestSequence: 349 }));
    const result = await analyze([...twoWay(1000), heard(1), ...stuck]);
    expect(result).toMatchObject({
      calls: [{ faults: ['one-way-audio'] }],
      cells: [{ oneWayCalls: 1 }],
    });
    expect(streamOf(result, DOWN_SSRC).worstMosNetwork).toBe(1);
    // Six packets were under way at the last sound report, and are not held against it.
    expect(result.cells[0]!.downlink).toMatchObject({ expected: 994, lost: 744 });
  });

  it('that is repeated, or late from another capture, shows no stall and counts once', async () => {
    const copy = (n: number, lateMs: number) =>
      report(1100 + 5000 * n + lateMs, DOWN, {
        ssrc: DOWN_SSRC,
        highestSequence: 99 + 250 * n,
        cumulativeLost: 5 * n,
      });
    const reports = [
      ...[1, 2, 3].flatMap((n) => [copy(n, 0), copy(n, n === 2 ? 3500 : 600)]),
      copy(1, 6000),
    ];
    expect(await analyze([...twoWay(800), ...reports])).toMatchObject({
      calls: [{ faults: [] }],
      cells: [{ downlink: { expected: 750, lost: 15 } }],
    });
  });

  it('shows that the tap, and not the network, lost a fifth of the packets', async () => {
    const reports = [1, 2, 3, 4].map((n) =>
      report(1300 + 5000 * n, UP, { ssrc: UP_SSRC, highestSequence: 99 + 250 * n }),
    );
    const result = await analyze([
      ...dialog(),
      ...send(
        UP,
        voice(1000).filter((_, n) => n % 5 !== 2),
      ),
      ...downlink(1000),
      ...reports,
    ]);
    expect(streamOf(result)).toMatchObject({
      packets: 800,
      lost: 0,
      captureLost: 200,
      breakdown: { loss: 0 },
    });
    expect(result.cells[0]!.uplink!.lossPercent).toBe(0);
  });

  it('is read on the RTP port', async () => {
    const result = await analyze([
      ...twoWay(250),
      report(6100, DOWN, { ssrc: DOWN_SSRC, highestSequence: 349, cumulativeLost: 10 }, 0),
    ]);
    expect(result).toMatchObject({
      streams: [{ packets: 250 }, { packets: 250 }],
      cells: [{ downlink: { lost: 10 } }],
    });
  });
});

describe('RTP', () => {
  it.each([1_000_000, 8000, -8000, -1_000_000])(
    'whose timestamp jumps by %i at the answer has no jitter spike',
    async (jump) => {
      expect(
        await uplinkOf(
          voice(300).map((packet, n) =>
            n < 100 ? packet : { ...packet, timestamp: packet.timestamp + jump },
          ),
        ),
      ).toMatchObject(CLEAN);
    },
  );

  it('keeps ten bad seconds in ten minutes visible', async () => {
    const { calls } = await analyze([
      ...dialog(),
      ...send(
        UP,
        voice(30_000).filter((_, n) => n < 10_000 || n >= 10_500 || n % 4 !== 1),
      ),
    ]);
    expect(calls[0]!.mosNetwork).toBeGreaterThan(4.2);
    expect(calls[0]!.worstMosNetwork).toBeLessThan(2.5);
    // Whole windows count, and one under loss runs up to half a second over.
    expect(calls[0]!.impairedMs).toBeGreaterThanOrEqual(10_000);
    expect(calls[0]!.impairedMs).toBeLessThanOrEqual(11_000);
  });

  it('counts DTMF in the sequence, and leaves it out of jitter', async () => {
    const digit = { payloadType: 101, timestamp: 5000 + 320 * 50, payload: hex('050a0140') };
    expect(
      await uplinkOf(
        voice(200).map((packet, n) => (n >= 50 && n < 60 ? { ...packet, ...digit } : packet)),
      ),
    ).toMatchObject({ ...CLEAN, packets: 200 });
  });

  it('loses nothing in the order 65535, 0, 65534', async () => {
    const packets = voice(100, { sequence: 65_500 }).map((packet) =>
      packet.sequence === 65_534 ? { ...packet, ms: packet.ms + 45 } : packet,
    );
    expect(await uplinkOf(packets)).toMatchObject({ packets: 100, lost: 0, reordered: 1 });
  });

  it('loses nothing when SSRC A, B, A share one sequence', async () => {
    const { streams } = await analyze([
      ...dialog(),
      ...send(
        UP,
        voice(300).map((packet, n) => (n >= 100 && n < 200 ? { ...packet, ssrc: 2 } : packet)),
      ),
    ]);
    expect(streams).toMatchObject([
      { ...CLEAN, packets: 200 },
      { ...CLEAN, packets: 100 },
    ]);
  });

  it('loses nothing and raises no alarm over a hold, and a resumption at a lower sequence', async () => {
    const reinvite = (ms: number, cseq: number, held: boolean) => [
      toHandset(ms, {
        cseq,
        fromTag: 'b',
        toTag: 'a',
        sdp: answer({ direction: held ? 'sendonly' : 'sendrecv' }),
      }),
      fromHandset(ms + 50, {
        cseq,
        status: 200,
        fromTag: 'b',
        toTag: 'a',
        sdp: offer({ direction: held ? 'recvonly' : 'sendrecv' }),
      }),
    ];
    const result = await analyze([
      ...dialog(),
      ...reinvite(6000, 1, true),
      ...reinvite(26_000, 2, false),
      ...send(UP, [...voice(250), ...voice(250, { ms: 26_100, sequence: 200, timestamp: 900 })]),
      ...downlink(1500),
    ]);
    expect(streamOf(result)).toMatchObject({ ...CLEAN, packets: 500, duplicates: 0 });
    expect(result.calls[0]!.faults).toEqual([]);
  });

  it('keeps its loss after a hold that was refused', async () => {
    const refused = [
      fromHandset(2000, { cseq: 2, sdp: offer({ direction: 'sendonly' }) }),
      toHandset(2100, { cseq: 2, status: 488 }),
    ];
    const result = await analyze([
      ...dialog(),
      ...refused,
      ...send(
        UP,
        voice(800).filter((_, n) => n < 400 || n >= 550),
      ),
      ...downlink(800),
    ]);
    expect(streamOf(result)).toMatchObject({ lost: 150, faults: ['mute-gap'] });
  });

  it('may fall silent without SIDs, which is no fault and hides no loss', async () => {
    const spurt = (n: number, ms: number) =>
      voice(100, { ms, sequence: 100 * n, timestamp: 16 * ms }).map((packet, at) => ({
        ...packet,
        marker: at === 0,
      }));
    const packets = [...spurt(0, 1000), ...spurt(1, 5000).slice(0, 85), ...spurt(2, 19_000)];
    const result = await analyze([...dialog(), ...send(UP, packets), ...downlink(1000)]);
    expect(result.calls[0]!.faults).toEqual([]);
    expect(streamOf(result)).toMatchObject({ lost: 15, speechMs: 6000 });
  });

  it('is mute when AMR-WB stops with neither SID nor marker', async () => {
    const resumed = voice(100, { ms: 6000, sequence: 200, timestamp: 5000 + 16 * 5000 });
    expect(
      streamOf(
        await analyze([...dialog(), ...send(UP, [...voice(100), ...resumed]), ...downlink(350)]),
      ),
    ).toMatchObject({
      lost: 0,
      longestGapMs: 3000,
      faults: ['mute-gap'],
    });
  });

  it('counts once when a second capture of it runs 30 s behind', async () => {
    const packets = voice(2500).filter((_, n) => n % 50 !== 7);
    expect(
      await uplinkOf([
        ...packets,
        ...packets.map((packet) => ({ ...packet, ms: packet.ms + 30_001 })),
      ]),
    ).toMatchObject({ packets: 2450, lost: 50 });
  });

  it('has neither loss nor jitter in sparse SID and NO_DATA frames', async () => {
    const noData = amrPayload({ codec: 'AMR-WB', frames: ['NO_DATA'] });
    const silence = voice(30, { ms: 3000, sequence: 200, timestamp: 37_000 }, 2560).map(
      (packet, n) => ({ ...packet, ms: 3000 + 160 * n, payload: n % 5 ? SID : noData }),
    );
    expect(await uplinkOf([...voice(100), ...silence])).toMatchObject({ ...CLEAN, speechMs: 2000 });
  });

  it('runs on an 8 kHz clock for G.722, whatever the SDP says', async () => {
    const result = await analyze([
      ...dialog({}, [{ payloadType: 9, encoding: 'G722/16000' }]),
      ...send(UP, voice(100, { payloadType: 9 }, 160)),
    ]);
    expect(streamOf(result)).toMatchObject({ ...CLEAN, clockHz: 8000, band: 'wideband' });
  });

  it.each([0, 4, 8])('shows AMR-WB mode %i in either framing, declared or not', async (mode) => {
    for (const [octetAligned, fmtp] of [
      [true, 'octet-align=1'],
      [false, ''],
      [true, ''],
    ] as const) {
      const payload = amrPayload({ codec: 'AMR-WB', frames: [mode], octetAligned });
      const result = await analyze([
        ...dialog({}, [{ payloadType: 96, encoding: 'AMR-WB/16000', fmtp }]),
        ...send(UP, voice(20, { payload })),
      ]);
      expect(streamOf(result).modeKbps).toBe({ 0: 6.6, 4: 15.85, 8: 23.85 }[mode]);
    }
  });

  it('shows 2% loss when every packet comes twice, once tagged', async () => {
    const packets = voice(1000).filter((_, n) => n % 50 !== 7);
    const result = await analyze([
      ...dialog(),
      ...send(UP, packets),
      ...send(UP, packets, (packet) => ethernet(packet, { vlans: [5] })),
    ]);
    expect(streamOf(result)).toMatchObject({ lossPercent: 2, duplicates: 980 });
  });

  it("joins its call from another address than the SDP's", async () => {
    const result = await analyze([
      ...dialog(),
      ...send({ ...UP, src: '203.0.113.99', srcPort: 61_000 }, voice(100)),
    ]);
    expect(result).toMatchObject({
      streams: [{ callId: 'call-1' }],
      cells: [{ uplink: { expected: 100 } }],
    });
  });
});

describe('SIP', () => {
  const FOUND = { calls: [{ outcome: 'answered', cells: [CELL_A] }] };
  const inner = dialog().map(({ timeUs, data }) => ({ timeUs, packet: data.subarray(14) }));

  it('links two Call-IDs with one icid-value', async () => {
    const headers = { 'P-Charging-Vector': 'icid-value="x1";orig-ioi=a' };
    const onward = datagram(
      3000,
      { ...SIP_UP, src: '192.0.2.30' },
      sipText({ callId: 'leg-2', to: 'tel:+999', toTag: undefined, headers }),
    );
    expect((await analyze([...dialog({ headers }), onward])).calls).toMatchObject([
      { callId: 'call-1', legs: ['call-1', 'leg-2'] },
    ]);
  });

  it.each(['call-1', 'call-2'])(
    'makes two calls of a BYE and a new INVITE as %s on the same ports',
    async (callId) => {
      const result = await analyze([
        ...dialog(),
        ...send(UP, voice(100)),
        bye(3000),
        ...dialog({ callId }, undefined, 3100),
        ...send(UP, voice(80, { ms: 4100 })),
      ]);
      expect(result.streams).toMatchObject([
        { ...CLEAN, packets: 100, duplicates: 0 },
        { ...CLEAN, packets: 80, duplicates: 0 },
      ]);
      expect(result.calls.map(({ callKey }) => callKey)).toEqual(
        result.streams.map(({ callKey }) => callKey),
      );
    },
  );

  it('is read in ERSPAN type III', async () => {
    expect(
      await analyze(
        inner.map(({ timeUs, packet }) => ({
          timeUs,
          data: ethernet(WRAPPERS['ERSPAN III']!(packet)),
        })),
      ),
    ).toMatchObject(FOUND);
  });

  it.each([12, 16])('is read in null-encrypted ESP with an ICV of %i bytes', async (icvBytes) => {
    expect(
      await analyze(
        inner.map(({ timeUs, packet }) => ({
          timeUs,
          data: ethernet(espTransport(packet, icvBytes)),
        })),
      ),
    ).toMatchObject(FOUND);
  });

  it('is read over TCP past a keep-alive, a split INVITE and two messages in a segment', async () => {
    const stream = concat([
      hex('0d0a0d0a'),
      inner[0]!.packet.subarray(28),
      sipText({ method: 'ACK' }),
      sipText({ method: 'BYE', cseq: 2 }),
    ]);
    const cuts = [0, 4, 7, 300, stream.length];
    const segments = cuts
      .slice(1)
      .map((end, n) => at(n * 400, tcp(SIP_UP, cuts[n]!, stream.subarray(cuts[n], end))));
    const result = await analyze([...segments, dialog()[2]!]);
    expect(result).toMatchObject({ ...FOUND, capture: { counters: { sipMessages: 4 } } });
  });

  it('is reassembled from IP fragments', async () => {
    const pieces = inner.flatMap(({ timeUs, packet }, id) =>
      fragment(packet, 200, id).map((piece) => ({ timeUs, data: ethernet(piece) })),
    );
    expect(await analyze(pieces)).toMatchObject(FOUND);
  });

  it('keeps all 28 bits of an ECI and all 36 of an NCI', async () => {
    expect((await analyze(dialog({ cell: { cellId: 0xfffffff } }))).cells[0]!.cell).toBe(
      '001-01-268435455',
    );
    expect(
      (await analyze(dialog({ cell: { cellId: 0xf00000001, radio: 'NR' } }))).cells[0]!.cell,
    ).toBe('001-01-64424509441');
  });
});
