import {
  concat,
  ethernet,
  fragment,
  gtpu,
  ip,
  ipUdp,
  pcap,
  pcapng,
  Random,
  rtp,
} from '@cellmos/simulator';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { analyze, analyzeFiles, inTimeOrder } from './analyze.ts';
import { at, CELL_A, datagram, dialog, inTunnel, send, streamOf, UP, voice } from './scene.ts';
import { etherTypeOf, hex, WRAPPERS, type Wrapper } from './wrappers.ts';

const call = inTimeOrder([
  ...dialog(),
  ...send(
    UP,
    voice(100).filter((_, n) => n % 50 !== 7),
  ),
]);
const RIGHT = {
  streams: [{ packets: 98, lost: 2, duplicates: 0, codec: 'AMR-WB', callId: 'call-1' }],
  cells: [{ cell: CELL_A }],
};
const reframed = (frame: Wrapper) =>
  call.map(({ timeUs, data }) => ({ timeUs, data: frame(data.subarray(14)) }));

describe('encapsulation', () => {
  it.each(Object.entries(WRAPPERS))('is read through %s', async (_, wrap) => {
    expect(await analyze(reframed((packet) => ethernet(wrap(packet))))).toMatchObject(RIGHT);
  });

  it('nests in any order', async () => {
    const names = fc.array(fc.constantFrom(...Object.keys(WRAPPERS)), {
      minLength: 2,
      maxLength: 3,
    });
    const property = fc.asyncProperty(names, async (order) => {
      const packets = reframed((packet) =>
        ethernet(order.reduce((inner, name) => WRAPPERS[name]!(inner), packet)),
      );
      expect(await analyze(packets)).toMatchObject(RIGHT);
    });
    await fc.assert(property, { seed: 4, numRuns: 25 });
  });

  it('stops at a stated depth, and counts what it skipped', async () => {
    const deep = reframed((packet) =>
      ethernet(
        Array<Wrapper>(20)
          .fill(WRAPPERS['IP in IP']!)
          .reduce((inner, wrap) => wrap(inner), packet),
      ),
    );
    expect((await analyze(deep)).capture.counters.tooDeep).toBe(call.length);
  });

  it.each(['IP in IP', 'IPv6 extension headers'])(
    'reassembles fragments of %s, out of order and repeated',
    async (name) => {
      const packets = call.flatMap(({ timeUs, data }, id) =>
        fragment(WRAPPERS[name]!(data.subarray(14)), 80, id)
          .reverse()
          .flatMap((piece, n) => Array(n === 0 ? 2 : 1).fill({ timeUs, data: ethernet(piece) })),
      );
      expect(await analyze(packets)).toMatchObject(RIGHT);
    },
  );

  it('takes no media from ICMP errors', async () => {
    const quoted = reframed((packet) =>
      ethernet(
        ip(concat([hex('0303 0000 00000000'), packet]), { src: UP.dst, dst: UP.src, protocol: 1 }),
      ),
    );
    expect(await analyze([...call, ...quoted])).toMatchObject(RIGHT);
  });
});

describe('a capture file', () => {
  const LINKS: [string, number, Wrapper][] = [
    [
      'Linux cooked v1',
      113,
      (packet) => concat([hex('0000 0001 0006 000000000000 0000'), etherTypeOf(packet), packet]),
    ],
    [
      'Linux cooked v2',
      276,
      (packet) =>
        concat([etherTypeOf(packet), hex('0000 00000002 0001 00 06 0000000000000000'), packet]),
    ],
    ['loopback', 0, (packet) => concat([hex('02000000'), packet])],
    ['raw IP', 101, (packet) => packet],
  ];

  it.each(LINKS)('may hold %s', async (_, linkType, frame) => {
    expect(
      await analyzeFiles([[pcap(reframed(frame), { linkType, bigEndian: true })]]),
    ).toMatchObject(RIGHT);
  });

  it('may have several interfaces, each with its own link and resolution', async () => {
    const first = pcapng(call.slice(0, 3));
    const second = Buffer.from(
      pcapng(reframed((packet) => packet).slice(3), { linkType: 101, nanoseconds: true }),
    );
    const blocks = second.subarray(second.readUInt32LE(4));
    for (let offset = 0; offset < blocks.length; offset += blocks.readUInt32LE(offset + 4)) {
      if (blocks.readUInt32LE(offset) === 6) blocks.writeUInt32LE(1, offset + 8);
    }
    expect(await analyzeFiles([[first, blocks]])).toMatchObject(RIGHT);
  });

  it('may arrive a few bytes at a time', async () => {
    const whole = pcapng(call);
    const pieces = Array.from({ length: Math.ceil(whole.length / 7) }, (_, n) =>
      whole.subarray(7 * n, 7 * n + 7),
    );
    expect(await analyzeFiles([pieces])).toMatchObject(RIGHT);
  });

  it('may be cut to a short snap length', async () => {
    const { streams, capture } = await analyzeFiles([[pcap(call, { snapBytes: 64 })]]);
    expect(streams).toMatchObject([{ packets: 98, lost: 2, codec: 'AMR-WB', modeKbps: 12.65 }]);
    expect(capture.warnings.join()).toContain('snap length');
  });

  it('says so when its link type is unknown', async () => {
    const { capture } = await analyzeFiles([[pcap(call, { linkType: 127 })]]);
    expect(capture.warnings[0]).toBe('101 packets skipped: link type 127 is not supported.');
  });
});

it('finds the voice in one second of a busy GTP-U link, and nothing else', async () => {
  const random = new Random(5);
  const noise = (bytes: number) => random.bytes(bytes);
  const tunnel = inTunnel(() => '203.0.113.1', 'uplink');
  const other = Array.from({ length: 20_000 }, (_, n) => {
    const flow = {
      src: `198.18.9.${n % 40}`,
      dst: '192.0.2.77',
      srcPort: 40_000 + (n % 40),
      dstPort: [443, 53, 5353, 8443, 4500][n % 5]!,
    };
    // A DNS query whose id happens to begin as RTP does; or encrypted bytes, as in QUIC and ESP.
    const isDns = flow.dstPort === 53 || flow.dstPort === 5353;
    const payload = isDns
      ? concat([noise(2), hex(`81 8${n % 4} 0001 0001 0000 0000`), noise(20)])
      : noise(60);
    return datagram(1000 + n / 20, flow, payload, tunnel);
  });
  const video = voice(50, { ssrc: 0x7777, payload: noise(900) }, 1800).map((packet) =>
    at(
      packet.ms,
      ethernet(
        ipUdp(gtpu(ipUdp(rtp(packet.payload, packet), { ...UP, srcPort: 5004 }), { teid: 3 }), {
          ...UP,
          dstPort: 2152,
        }),
      ),
    ),
  );
  const result = await analyze([...other, ...video, ...send(UP, voice(50), tunnel)]);
  expect(result.streams).toHaveLength(1);
  expect(streamOf(result)).toMatchObject({
    packets: 50,
    clockHz: 16000,
    codec: 'AMR-WB',
    codecSource: 'inferred',
    callId: null,
  });
});

it('keeps a stream through a flood of lone packets, and counts those that it displaced', async () => {
  const [lone] = voice(1);
  const flood = Array.from({ length: 70_000 }, (_, n) => ({
    ...lone!,
    ms: 1100 + n / 100,
    ssrc: 100_000 + n,
  }));
  const result = await analyze(send(UP, [...voice(50), ...flood]));
  expect(result.streams).toMatchObject([{ packets: 50, lost: 0 }]);
  expect(result.capture.counters.candidatesDisplaced).toBe(70_000 - 65_536);
});
