import { describeWithTools } from '@cellmos/testing';
import { beforeAll, expect, it } from 'vitest';
import { dissect, TSHARK } from '../test/tshark.ts';
import {
  accessNetworkInfo,
  concat,
  Simulation,
  type SimulationOptions,
  type StreamTruth,
  type Truth,
} from './index.ts';

const FIELDS = [
  'frame.time_relative',
  'frame.time_epoch',
  'frame.protocols',
  '_ws.expert.message',
  'ip.src',
  'ip.dst',
  'ipv6.src',
  'ipv6.dst',
  'udp.srcport',
  'udp.checksum.status',
  'gtp.message',
  'rtp.ssrc',
  'rtp.seq',
  'rtp.timestamp',
  'rtp.marker',
  'udp.length',
  'rtcp.senderssrc',
  'rtcp.timestamp.ntp.msw',
  'rtcp.timestamp.ntp.lsw',
  'rtcp.ssrc.cum_nr',
  'rtcp.ssrc.high_seq',
  'rtcp.ssrc.lsr',
  'rtcp.ssrc.dlsr',
  'sip.Call-ID',
  'sip.Method',
  'sip.Status-Code',
  'sip.CSeq.method',
  'sip.Reason',
  'sip.P-Access-Network-Info',
] as const;
type Row = Record<(typeof FIELDS)[number], string>;

function run(options: SimulationOptions, durationS: number) {
  const simulation = new Simulation(options);
  const rows = dissect(concat([...simulation.capture(durationS)]), FIELDS);
  return { rows, truth: simulation.truth() };
}

const timeMs = (row: Row) => 1000 * Number(row['frame.time_relative']);
const isFrom = (row: Row, address: string) =>
  [...row['ip.src'].split('|'), ...row['ipv6.src'].split('|')].includes(address);
const innerPort = (row: Row) => Number(row['udp.srcport'].split('|').at(-1));
const rtpOf = (rows: Row[], { ssrc, src }: StreamTruth) =>
  rows.filter((row) => Number(row['rtp.ssrc']) === ssrc && isFrom(row, src));
const rtcpOf = (rows: Row[], { src, srcPort }: StreamTruth) =>
  rows.filter(
    (row) => row['rtcp.senderssrc'] && innerPort(row) === srcPort + 1 && isFrom(row, src),
  );
const step = (rows: Row[], i: number, field: keyof Row, modulus: number) =>
  (Number(rows[i]![field]) - Number(rows[i - 1]![field]) + modulus) % modulus;

function expectSound(rows: Row[], truth: Truth) {
  expect(rows).toHaveLength(truth.packets);
  expect(rows.filter((row) => !/^1(\|1)?$/.test(row['udp.checksum.status']))).toEqual([]);
  // tshark takes the AMR framing from a preference, not from the SDP, and says when it falls back.
  const notices = rows
    .map((row) => row['_ws.expert.message'])
    .filter((text) => !/^Reserved != 0[^|]*bandwidth-efficient mode$/.test(text));
  expect(new Set(notices)).toEqual(new Set(['']));
  expect(rows.filter((row, i) => i > 0 && timeMs(row) < timeMs(rows[i - 1]!))).toEqual([]);
  const packets = truth.streams.reduce((sum, stream) => sum + stream.packets, 0);
  expect(packets).toBeGreaterThan(0);
  expect(rows.filter((row) => row['rtp.ssrc'])).toHaveLength(packets);
}

describeWithTools('a busy network, read by tshark', [TSHARK], () => {
  let rows: Row[];
  let truth: Truth;
  beforeAll(() => {
    ({ rows, truth } = run(
      {
        concurrentCalls: 12,
        meanCallS: 10,
        movingShare: 0.7,
        meanDwellS: 4,
        updateShare: 0.6,
        failedSetupShare: 0.2,
        dropShare: 0.2,
        backgroundLossPercent: 2,
        codecMix: { 'AMR-WB': 2, AMR: 1, EVS: 1, PCMA: 1 },
      },
      35,
    ));
  });

  it('is in time order, with good checksums and nothing malformed', () => expectSound(rows, truth));

  it('has the packets, loss and jitter of the truth in each stream', () => {
    expect(new Set(truth.streams.map((stream) => stream.codec)).size).toBe(4);
    for (const stream of truth.streams.filter(({ packets }) => packets > 1)) {
      const seen = rtpOf(rows, stream);
      const ticksPerMs = ['AMR-WB', 'EVS'].includes(stream.codec) ? 16 : 8;
      let [lost, jitterMs, sumMs] = [0, 0, 0];
      for (let i = 1; i < seen.length; i++) {
        lost += step(seen, i, 'rtp.seq', 2 ** 16) - 1;
        const sentMs = step(seen, i, 'rtp.timestamp', 2 ** 32) / ticksPerMs;
        jitterMs += (Math.abs(timeMs(seen[i]!) - timeMs(seen[i - 1]!) - sentMs) - jitterMs) / 16;
        sumMs += jitterMs;
      }
      expect([seen.length, lost]).toEqual([stream.packets, stream.lost]);
      expect(sumMs / (seen.length - 1)).toBeCloseTo(stream.jitterMeanMs!, 3);
    }
  });

  it('shows each outcome in SIP, and cells only in what handsets send', () => {
    const outcomes = new Set(truth.calls.map((call) => call.outcome));
    expect([...outcomes]).toEqual(expect.arrayContaining(['completed', 'failed', 'dropped']));
    const header = (key: string) =>
      accessNetworkInfo(truth.cells.find(({ cell }) => cell === key)!);
    for (const call of truth.calls) {
      const messages = rows.filter((row) => row['sip.Call-ID'] === call.callId);
      const toInvite = messages.filter((row) => row['sip.CSeq.method'] === 'INVITE');
      expect(toInvite.at(-1)!['sip.Status-Code']).toBe(`${call.status}`);
      expect(messages.some((row) => row['sip.Reason'].includes('503'))).toBe(
        call.outcome === 'dropped',
      );

      const naming = messages.filter((row) => row['sip.P-Access-Network-Info']);
      const counts = (['caller', 'callee'] as const).map((side) => {
        const own = naming.filter((row) => isFrom(row, call[side].address ?? 'none'));
        const named = call.handovers.filter((h) => h.side === side && h.namedBy);
        const changes = own.filter(
          (row, i) =>
            row['sip.P-Access-Network-Info'] !== own[i - 1]?.['sip.P-Access-Network-Info'],
        );
        expect(changes.map((row) => row['sip.P-Access-Network-Info'])).toEqual(
          [...call[side].cells.slice(0, 1), ...named.map((h) => h.to)].map(header),
        );
        expect(changes.slice(1).map((row) => row['sip.CSeq.method'])).toEqual(
          named.map((h) => h.namedBy),
        );
        return own.length;
      });
      expect(counts[0]! + counts[1]!).toBe(naming.length);
    }
    const ways = truth.calls.flatMap((call) => call.handovers.map((handover) => handover.namedBy));
    expect(ways).toEqual(expect.arrayContaining(['UPDATE', 'BYE']));
  });

  it('moves the tunnel at each handover, with no uplink packet in the gap', () => {
    const stationOf = (key: string) => truth.cells.find(({ cell }) => cell === key)!.address;
    for (const stream of truth.streams.filter(({ direction }) => direction === 'uplink')) {
      const call = truth.calls.find(({ callId }) => callId === stream.callId)!;
      const handovers = call.handovers.filter(({ side }) => side === stream.side);
      const strays = rtpOf(rows, stream).filter((row) => {
        const atUs = Math.round(Number(row['frame.time_epoch']) * 1e6);
        const cell = handovers.findLast((h) => h.atUs <= atUs)?.to ?? call[stream.side].cells[0]!;
        const inGap = handovers.some((h) => h.atUs - 1000 * h.gapMs < atUs && atUs < h.atUs);
        return inGap || !isFrom(row, stationOf(cell));
      });
      expect(strays).toEqual([]);
    }
    const siteChanges = truth.calls.flatMap((call) => call.handovers).filter((h) => h.siteChanged);
    expect(siteChanges).not.toEqual([]);
    expect(rows.filter((row) => row['gtp.message'] === '0xfe')).toHaveLength(siteChanges.length);
  });
});

describeWithTools('one call to a fixed line, read by tshark', [TSHARK], () => {
  function call(options: SimulationOptions) {
    const { rows, truth } = run(
      {
        sites: 1,
        concurrentCalls: 1,
        meanCallS: 86_400,
        mobileToMobileShare: 0,
        movingShare: 0,
        failedSetupShare: 0,
        backgroundLossPercent: 0,
        upstreamLossPercent: 0,
        codecMix: { 'AMR-WB': 1 },
        cellWeights: { '001-01-105218': 0, '001-01-105219': 0 },
        ...options,
      },
      60,
    );
    const [uplink, downlink] = truth.streams as [StreamTruth, StreamTruth];
    return { rows, truth, uplink, downlink };
  }
  const cell = '001-01-105217';

  it.each([{ tunnel: false }, { ipv6Transport: true, nrShare: 1, cellWeights: {} }])(
    'is sound with %j',
    (options) => {
      const { rows, truth } = call(options);
      expectSound(rows, truth);
      expect(rows[0]!['frame.protocols'].includes('ipv6:udp:gtp')).toBe('ipv6Transport' in options);
    },
  );

  it('sends SIDs 3 and then 8 frames apart, and marks each talkspurt', () => {
    const { rows, downlink } = call({});
    const seen = rtpOf(rows, downlink);
    const pattern = seen
      .map((row, i) => {
        if (row['rtp.marker'] === '1') return 'M';
        const frames = step(seen, i, 'rtp.timestamp', 2 ** 32) / 320;
        return row['udp.length'].endsWith(`|${8 + 12 + 7}`) ? frames : frames === 1 ? 's' : '?';
      })
      .join('');
    expect(pattern).toMatch(/^(Ms{7,}1(38*)?){10,}(Ms*)?$/);
  });

  it("shows downlink radio loss only in the handset's reports, on top of upstream loss", () => {
    const faults = [{ kind: 'congested-downlink', cell, lossPercent: 10, endS: 40 } as const];
    const { rows, truth, uplink, downlink } = call({ faults, upstreamLossPercent: 3 });
    const report = rtcpOf(rows, uplink).at(-1)!;
    const seen = rtpOf(rows, downlink);
    const last = seen.findIndex((row) => row['rtp.seq'] === report['rtcp.ssrc.high_seq']);
    const lostUpstream = step([seen[0]!, seen[last]!], 1, 'rtp.seq', 2 ** 16) - last;
    const lostOnRadio = truth.cells[0]!.downlink.lost;
    expect(Math.min(lostUpstream, lostOnRadio)).toBeGreaterThan(10);
    expect(Number(report['rtcp.ssrc.cum_nr'])).toBe(lostUpstream + lostOnRadio);
    expect(uplink.lost).toBe(0);
  });

  it("stalls the handset's reports when it stops hearing", () => {
    const faults = [{ kind: 'one-way-audio', cell, direction: 'downlink', callShare: 1 } as const];
    const { rows, uplink, downlink } = call({ faults });
    const highest = rtcpOf(rows, uplink)
      .slice(1)
      .map((row) => row['rtcp.ssrc.high_seq']);
    expect(highest.length).toBeGreaterThan(5);
    expect(new Set(highest).size).toBe(1);
    expect(downlink.packets).toBeGreaterThan(1000);
  });

  it('gives the true round trip to a probe in the middle', () => {
    const { rows, truth, uplink, downlink } = call({
      drxCycleMs: 0,
      faults: [{ kind: 'delay', cell, delayMs: 100 }],
    });
    const halfMs = (sent: Row[], echoes: Row[]) => {
      const middle = (row: Row) =>
        (Number(row['rtcp.timestamp.ntp.msw']) % 65536) * 65536 +
        (Number(row['rtcp.timestamp.ntp.lsw']) >>> 16);
      const samples = echoes
        .filter((echo) => Number(echo['rtcp.ssrc.lsr']) > 0)
        .map((echo) => {
          const original = sent.find((row) => middle(row) === Number(echo['rtcp.ssrc.lsr']))!;
          return timeMs(echo) - timeMs(original) - Number(echo['rtcp.ssrc.dlsr']) / 65.536;
        });
      return samples.reduce((sum, sample) => sum + sample) / samples.length;
    };
    const [up, down] = [rtcpOf(rows, uplink), rtcpOf(rows, downlink)];
    expect(halfMs(down, up)).toBeGreaterThan(200);
    expect(Math.abs(halfMs(down, up) + halfMs(up, down) - truth.calls[0]!.rttMs!)).toBeLessThan(2);
  });
});
