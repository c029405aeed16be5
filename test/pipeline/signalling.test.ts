import { concat, sdp } from '@cellmos/simulator';
import { describe, expect, it } from 'vitest';
import { analyze } from './analyze.ts';
import * as scene from './scene.ts';
import { element, gtpControl, hex, sctpData, tcp, u32, webSocketFrame } from './wrappers.ts';

const {
  answer,
  at,
  back,
  bye,
  CELL_A,
  CELL_B,
  datagram,
  dialog,
  DOWN,
  downlink,
  fromHandset,
  offer,
} = scene;
const { send, SIP_UP, sipText, streamOf, toHandset, UP, voice } = scene;
const INVITE = sipText({ toTag: undefined, cell: { cellId: 105217 }, sdp: offer() });
const OK = sipText({ status: 200, sdp: answer() });
const ANSWERED = { calls: [{ callId: 'call-1', outcome: 'answered', cells: [CELL_A] }] };
const talk = (packets = 500) => [...send(UP, voice(packets)), ...downlink(packets)];

describe('SIP is read', () => {
  it('from TCP that is picked up mid-message, out of order and repeated', async () => {
    const stream = concat([OK.subarray(150), INVITE]);
    const pieces = [0, 200, 600, 400, 400, 800].map((from, n) =>
      at(n, tcp(SIP_UP, 0xffffff00 + from, stream.subarray(from, from + 200))),
    );
    expect(await analyze([...pieces, at(900, tcp(back(SIP_UP), 1, OK))])).toMatchObject(ANSWERED);
  });

  it('after a TCP segment that the capture missed', async () => {
    const packets = [
      at(0, tcp(SIP_UP, 1, OK.subarray(0, 100))),
      at(5, tcp(SIP_UP, 5000, INVITE)),
      at(900, tcp(back(SIP_UP), 1, OK)),
    ];
    expect(await analyze(packets)).toMatchObject({
      ...ANSWERED,
      capture: { counters: { transportGaps: 1 } },
    });
  });

  it('from SCTP, in fragments', async () => {
    const packets = [
      sctpData(SIP_UP, 7, 2, INVITE.subarray(0, 301)),
      sctpData(SIP_UP, 8, 1, INVITE.subarray(301)),
      sctpData(back(SIP_UP), 1, 3, OK),
    ];
    expect(await analyze(packets.map((data, n) => at(n, data)))).toMatchObject(ANSWERED);
  });

  it('from a WebSocket', async () => {
    const upgrade = Buffer.from(
      'GET /ws HTTP/1.1\r\nUpgrade: websocket\r\nSec-WebSocket-Protocol: sip\r\n\r\n',
    );
    const packets = [
      tcp(SIP_UP, 1, upgrade),
      tcp(SIP_UP, 1 + upgrade.length, webSocketFrame(INVITE, true)),
      tcp(back(SIP_UP), 1, webSocketFrame(OK, false)),
    ];
    expect(await analyze(packets.map((data, n) => at(n, data)))).toMatchObject(ANSWERED);
  });

  it('with compact and folded headers, Latin-1 bytes and a multipart body', async () => {
    const invite = [
      'INVITE sip:b@example.org SIP/2.0',
      'f: "Ren\xe9e <a>;tag=no" <sip:a@example.org>',
      ' ;tag=a',
      't: <sip:b@example.org>',
      'i: caf\xe9',
      'CSEQ : 1 INVITE',
      'p-access-network-info: 3GPP-E-UTRAN-FDD;',
      '\tutran-cell-id-3gpp="0010100010019b01"',
      'c: multipart/mixed;boundary=x',
      '',
      `--x\r\nContent-Type: application/isup\r\n\r\n\x01\x00\xff\r\n--x\r\nContent-Type: application/sdp\r\n\r\n${sdp(offer())}\r\n--x--`,
    ].join('\r\n');
    const result = await analyze([
      datagram(0, { ...SIP_UP, dstPort: 7777 }, Buffer.from(invite, 'latin1')),
      ...send(UP, voice(50)),
    ]);
    expect(result).toMatchObject({
      streams: [{ callId: 'café', codecSource: 'sdp' }],
      cells: [{ cell: CELL_A, uplink: { expected: 50 } }],
    });
  });
});

describe('P-Access-Network-Info', () => {
  it.each([
    ['3GPP-E-UTRAN-FDD; utran-cell-id-3gpp=1112233C476B4321', 'lte', ['111-22-124470049']],
    ['3GPP-E-UTRAN-TDD;utran-cell-id-3gpp=310410910D67BBF16', 'lte', ['310-410-108773142']],
    ['3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=001010000015ee0000', 'lte', ['001-01-99483648']],
    ['3GPP-E-UTRAN;utran-cell-id-3gpp=0010010000015ee0000', 'lte', ['001-001-99483648']],
    ['3GPP-NR-TDD;utran-cell-id-3gpp=0010100000100066C000', 'nr', ['001-01-6733824']],
    ['3GPP-NR-FDD;utran-cell-id-3gpp=310410000001FFFFFFFFF', 'nr', ['310-410-68719476735']],
    ['3GPP-UTRAN-FDD;utran-cell-id-3gpp=234151D0FCE11000', 'umts', ['234-15-216076288']],
    ['3GPP-GERAN;cgi-3gpp=234150102A0B0', 'gsm', ['234-15-258-41136']],
    ['IEEE-802.11n;i-wlan-node-id=000cf1126028', 'wifi', []],
    ['3GPP-E-UTRAN-FDD', 'lte', []],
    ['3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0000000000000000', 'lte', []],
    ['3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=00101123', 'lte', []],
    ['ADSL;dsl-location="a,b"', 'fixed', []],
    [
      '3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000001, 3GPP-E-UTRAN;utran-cell-id-3gpp=0010100010000002;network-provided',
      'lte',
      ['001-01-2'],
    ],
  ])('%s', async (value, access, cells) => {
    const { calls } = await analyze(
      dialog({ cell: undefined, headers: { 'P-Access-Network-Info': value } }),
    );
    expect(calls[0]!.caller).toMatchObject({ access, cells });
  });

  it('belongs to the side that sent it, whoever began the transaction', async () => {
    const calleeBye = toHandset(5000, {
      method: 'BYE',
      fromTag: 'b',
      toTag: 'a',
      cell: { cellId: 105474 },
    });
    const reply = fromHandset(5100, {
      method: 'BYE',
      status: 200,
      fromTag: 'b',
      toTag: 'a',
      cell: { cellId: 105217 },
    });
    const { calls } = await analyze([...dialog(), calleeBye, reply]);
    expect(calls).toMatchObject([
      {
        mobility: 'stationary',
        caller: { cells: [CELL_A] },
        callee: { cells: [CELL_B] },
        releaseCause: 'BYE from the callee',
      },
    ]);
  });
});

describe('a call', () => {
  const [invite, ringing] = dialog();

  it.each([
    [486, 'busy', 100],
    [480, 'no-answer', 100],
    [487, 'cancelled', 100],
    [603, 'rejected', 100],
    [503, 'failed', 0],
  ])('that is refused with %i is %s', async (status, outcome, setupSuccessPercent) => {
    const result = await analyze([invite!, ringing!, toHandset(900, { status })]);
    expect(result).toMatchObject({
      calls: [{ outcome, setupMs: 400, releaseCause: expect.stringContaining(`${status}`) }],
      cells: [{ setupSuccessPercent }],
    });
  });

  it('goes on after a challenge', async () => {
    const again = [
      fromHandset(100, { cseq: 2, toTag: undefined, sdp: offer() }),
      toHandset(700, { cseq: 2, status: 200, sdp: answer() }),
    ];
    expect(
      (await analyze([invite!, toHandset(50, { status: 407 }), ...again])).calls,
    ).toMatchObject([{ outcome: 'answered', setupMs: 700 }]);
  });

  it('whose answer was missed is answered, by its ACK', async () => {
    const rest = [
      fromHandset(1100, { method: 'ACK' }),
      bye(9000, { headers: { Reason: 'RELEASE_CAUSE;cause=2' } }),
    ];
    expect((await analyze([invite!, ringing!, ...rest])).calls).toMatchObject([
      { outcome: 'answered', faults: ['dropped'] },
    ]);
  });

  it('is dropped if its BYE gives an abnormal cause', async () => {
    const ended = async (Reason: string) =>
      analyze([...dialog(), bye(2000, { headers: { Reason } })]);
    expect(await ended('SIP;cause=503;text="Bearer lost"')).toMatchObject({
      calls: [{ faults: ['dropped'] }],
      cells: [{ dropPercent: 100 }],
    });
    expect(await ended('Q.850;cause=16')).toMatchObject({
      calls: [{ faults: [] }],
      cells: [{ dropPercent: 0 }],
    });
  });

  it('with preconditions and early media from a branch that loses has no fault and no handover', async () => {
    const other = { ...DOWN, srcPort: 12_000 };
    const result = await analyze([
      fromHandset(0, {
        toTag: undefined,
        cell: { cellId: 105217 },
        sdp: offer({ direction: 'inactive' }),
      }),
      toHandset(100, {
        status: 183,
        toTag: 'loser',
        cell: { cellId: 9 },
        sdp: answer({ port: 12_000 }),
      }),
      fromHandset(300, { method: 'UPDATE', cseq: 2, toTag: 'loser', sdp: offer() }),
      ...send(other, voice(400, { ms: 400, ssrc: 5 })),
      toHandset(9000, { status: 200, cell: { cellId: 105474 }, sdp: answer() }),
      ...send(UP, voice(400, { ms: 9000 })),
      ...send(DOWN, voice(400, { ms: 9000, ssrc: 6 })),
    ]);
    expect(result.calls).toMatchObject([{ faults: [], handovers: [], cells: [CELL_A, CELL_B] }]);
    expect(result.streams.map(({ callId }) => callId)).toEqual(['call-1', 'call-1', 'call-1']);
  });

  it('keeps its media when a transfer sends it elsewhere', async () => {
    const moved = { ...UP, dst: '192.0.2.9' };
    const result = await analyze([
      ...dialog(),
      ...talk(),
      toHandset(10_900, { method: 'REFER', cseq: 1, fromTag: 'b', toTag: 'a' }),
      toHandset(11_000, { cseq: 2, fromTag: 'b', toTag: 'a', sdp: answer({ address: moved.dst }) }),
      ...send(moved, voice(500, { ms: 11_000, sequence: 600 })),
      ...send(back(moved), voice(500, { ms: 11_000, ssrc: 7 })),
    ]);
    expect(result).toMatchObject({
      calls: [{ faults: [] }],
      cells: [{ uplink: { expected: 1000, lost: 0 } }],
    });
  });

  it('is found from a re-INVITE when its start was not captured', async () => {
    const result = await analyze([
      ...talk(),
      fromHandset(6000, { cseq: 5, cell: { cellId: 105217 }, sdp: offer() }),
    ]);
    expect(result.calls).toMatchObject([{ outcome: 'answered', setupMs: null, durationMs: null }]);
    expect(streamOf(result)).toMatchObject({ packets: 500, callId: 'call-1' });
  });
});

describe('call faults', () => {
  const faultsOf = async (packets: Parameters<typeof analyze>[0]) =>
    (await analyze([...dialog(), ...packets])).calls.map(({ faults }) => faults);

  it('are none for a clean call, or for signalling alone', async () => {
    expect(await faultsOf([...talk(), bye(11_000)])).toEqual([[]]);
    expect(await faultsOf([bye(60_000)])).toEqual([[]]);
  });

  it('include one-way audio, charged to the silent handset', async () => {
    expect(await analyze([...dialog(), ...downlink(500)])).toMatchObject({
      calls: [{ faults: ['one-way-audio'] }],
      cells: [{ oneWayCalls: 1, uplink: null }],
    });
    expect(await faultsOf([...send(UP, voice(1000)), ...downlink(300)])).toEqual([
      ['one-way-audio'],
    ]);
  });

  it('include no audio, where the probe sees other calls', async () => {
    const silent = [
      fromHandset(10, { callId: 'silent', toTag: undefined, sdp: offer({ port: 2000 }) }),
      toHandset(1000, { callId: 'silent', status: 200, sdp: answer({ port: 2002 }) }),
      bye(9000, { callId: 'silent' }),
    ];
    expect(await faultsOf([...talk(), ...silent])).toEqual([[], ['no-audio']]);
  });

  it('include a mute gap and a wrong marking', async () => {
    expect(
      await faultsOf([
        ...send(
          UP,
          voice(500).filter((_, n) => n < 100 || n >= 175),
        ),
        ...downlink(500),
      ]),
    ).toEqual([['mute-gap']]);
    expect(await faultsOf([...send({ ...UP, dscp: 0 }, voice(500)), ...downlink(500)])).toEqual([
      ['wrong-dscp'],
    ]);
  });
});

describe('GTPv2-C', () => {
  const S11 = { src: '192.0.2.50', srcPort: 2123, dst: '192.0.2.51', dstPort: 2123 };
  const location = (eci: number) => element(86, hex('18 00f110 0001 00f110'), u32(eci));
  const session = [
    datagram(
      -9000,
      S11,
      gtpControl(
        32,
        0,
        location(105217),
        element(87, hex('8a 00000011 c0000232')),
        element(79, hex('01 00000000')),
      ),
    ),
    datagram(
      -8990,
      back(S11),
      gtpControl(
        33,
        0x11,
        element(87, hex('8b 00000022 c0000233')),
        element(79, hex('01 c6120001')),
      ),
    ),
    datagram(
      11_000,
      S11,
      gtpControl(34, 0x22, location(105474), element(93, element(87, hex('80 00000005 cb007102')))),
    ),
  ];
  const lossyLater = [
    ...send(
      UP,
      voice(1000).filter((_, n) => n < 500 || n % 10 !== 7),
    ),
    ...downlink(1000),
  ];
  const CELLS = [
    { cell: CELL_B, uplink: { lost: 50 } },
    { cell: CELL_A, uplink: { lost: 0 } },
  ];

  it('names the cells of a call whose SIP does not', async () => {
    const result = await analyze([...session, ...dialog({ cell: undefined }), ...lossyLater]);
    expect(result).toMatchObject({
      cells: CELLS,
      calls: [{ handovers: [{ from: CELL_A, to: CELL_B, locatedBy: 'gtp-c', uncertaintyMs: 0 }] }],
    });
  });

  it('names them when SIP is encrypted', async () => {
    expect(await analyze([...session, ...lossyLater])).toMatchObject({ cells: CELLS, calls: [] });
  });
});
