// The measurement rules of docs/scoring.md, one call at a time.
import { rtcpSenderReport, ntpMiddle } from '@cellmos/simulator';
import { describe, expect, it } from 'vitest';
import { analyze } from './analyze.ts';
import * as scene from './scene.ts';

const { bye, CELL_A, CELL_B, datagram, dialog, DOWN, DOWN_SSRC, downlink, fromHandset, inTunnel } =
  scene;
const { report, send, streamOf, T0_US, UP, UP_SSRC, voice } = scene;
const everyNthLost = (n: number, packets = 1000, first = {}) =>
  voice(packets, first).filter((_, at) => at % n !== 7);
const cellOf = <Cell extends { cell: string }>({ cells }: { cells: Cell[] }, name: string) =>
  cells.find(({ cell }) => cell === name)!;

describe('which radio link is blamed', () => {
  const lossyDownlink = send(DOWN, everyNthLost(50, 1000, { ssrc: DOWN_SSRC }));

  it('takes the uplink from the RTP, and leaves the downlink unknown without RTCP', async () => {
    const { cells } = await analyze([...dialog(), ...send(UP, everyNthLost(25)), ...lossyDownlink]);
    expect(cells).toMatchObject([
      { cell: CELL_A, calls: 1, uplink: { lossPercent: 4 }, downlink: null },
    ]);
  });

  it("takes the downlink from the handset's reports, less the loss upstream", async () => {
    const reports = [1, 2, 3, 4].map((n) =>
      report(1100 + 5000 * n, DOWN, {
        ssrc: DOWN_SSRC,
        highestSequence: 99 + 250 * n,
        cumulativeLost: 20 * n,
      }),
    );
    const result = await analyze([
      ...dialog(),
      ...send(UP, voice(1000)),
      ...lossyDownlink,
      ...reports,
    ]);
    const [cell] = result.cells;
    expect(cell).toMatchObject({ uplink: { lost: 0 }, downlink: { lost: 60, expected: 980 } });
    expect(cell!.downlink!.mosNetwork).toBeLessThan(3.3);
    expect(streamOf(result, DOWN_SSRC)).toMatchObject({ lost: 20, onwardLossPercent: 6.122 });
  });

  it('mirrors both on a handset', async () => {
    const reports = [
      report(21_100, UP, { ssrc: UP_SSRC, highestSequence: 1099, cumulativeLost: 50 }),
    ];
    const { cells } = await analyze(
      [...dialog(), ...send(UP, voice(1000)), ...lossyDownlink, ...reports],
      { position: 'handset' },
    );
    expect(cells).toMatchObject([{ uplink: { lossPercent: 5 }, downlink: { lossPercent: 2 } }]);
  });
});

describe('delay', () => {
  it('is half the two mid-path round trips, plus codec and buffer', async () => {
    const exchange = (flow: typeof UP, ssrc: number, rttMs: number) => [
      datagram(
        1500,
        { ...flow, srcPort: flow.srcPort + 1, dstPort: flow.dstPort + 1 },
        rtcpSenderReport({ ssrc, timeUs: T0_US }),
      ),
      report(2500 + rttMs, flow, {
        ssrc,
        highestSequence: 170,
        lsr: ntpMiddle(T0_US),
        dlsr: 65536,
      }),
    ];
    const rtcp = [...exchange(UP, UP_SSRC, 100), ...exchange(DOWN, DOWN_SSRC, 400)];
    const stream = streamOf(
      await analyze([...dialog(), ...send(UP, voice(500)), ...downlink(500), ...rtcp]),
    );
    expect(stream).toMatchObject({ rttMs: 500, delayMs: 250 + 30 + 60, delayBasis: 'measured' });
    expect(stream.breakdown!.delay).toBeGreaterThan(20);
  });
});

describe('the two scores', () => {
  const talk = [...send(UP, everyNthLost(25)), ...downlink(1000)];

  it('credit a moving caller for the whole call, but not the network', async () => {
    const still = streamOf(
      await analyze([...dialog(), ...talk, bye(21_000, { cell: { cellId: 105217 } })]),
    );
    const moved = streamOf(
      await analyze([...dialog(), ...talk, bye(21_000, { cell: { cellId: 105474 } })]),
    );
    expect(moved.mosNetwork).toBe(still.mosNetwork);
    expect(moved.r).not.toBeCloseTo(still.r!, 0);
    expect(still.mos).toBeGreaterThan(still.mosNetwork!);
  });

  it('do not blame a cell for a narrowband codec', async () => {
    const pcma = voice(1000, { payloadType: 8, payload: new Uint8Array(160) }, 160);
    const narrow = await analyze([...dialog({}, [{ payloadType: 8 }]), ...send(UP, pcma)]);
    const wide = await analyze([...dialog(), ...send(UP, everyNthLost(100))]);
    expect(streamOf(narrow).mos).toBeGreaterThan(4.3);
    expect(narrow.cells[0]!.uplink!.mosNetwork).toBeLessThan(wide.cells[0]!.uplink!.mosNetwork!);
    expect(narrow.cells[0]!.uplink!.networkCost).toBeLessThan(wide.cells[0]!.uplink!.networkCost!);
  });
});

describe('mobility', () => {
  const lossyThenClean = voice(1500).filter((_, n) => n >= 700 || n % 10 !== 7);
  const inB = { cell: { cellId: 105474 } };

  it('is fixed without a radio, and stationary in one cell', async () => {
    const fixed = await analyze(dialog({ cell: undefined }, [{ payloadType: 0 }]));
    expect(fixed.calls[0]!.mobility).toBe('fixed');
    expect((await analyze(dialog())).calls).toMatchObject([
      { mobility: 'stationary', callee: { mobility: 'fixed' } },
    ]);
  });

  it('gives each window to the cell that served it, when an UPDATE names the new one', async () => {
    const update = fromHandset(17_000, { method: 'UPDATE', cseq: 2, ...inB });
    const result = await analyze([
      ...dialog(),
      ...send(UP, lossyThenClean),
      ...downlink(1500),
      update,
      bye(31_000, inB),
    ]);
    expect(result.calls).toMatchObject([
      {
        mobility: 'moving',
        cells: [CELL_A, CELL_B],
        handovers: [{ from: CELL_A, to: CELL_B, gapMs: null }],
      },
    ]);
    expect(cellOf(result, CELL_A)).toMatchObject({
      uplink: { lost: 70 },
      byMobility: { stationary: { uplink: null } },
    });
    expect(cellOf(result, CELL_B)).toMatchObject({
      uplink: { lost: 0 },
      byMobility: { handover: { uplink: { expected: 250 } } },
    });
  });

  it('does not charge the call to a cell that only the BYE names', async () => {
    const result = await analyze([
      ...dialog(),
      ...send(UP, lossyThenClean),
      ...downlink(1500),
      bye(31_000, inB),
    ]);
    expect(result.calls[0]!.handovers).toMatchObject([{ locatedBy: 'sip', uncertaintyMs: 31_000 }]);
    expect(cellOf(result, CELL_B).uplink).toBeNull();
    expect(cellOf(result, CELL_A).byMobility.moving.uplink).toMatchObject({ lost: 70 });
  });

  const station = (ms: number) => (ms < 13_000 ? '203.0.113.1' : '203.0.113.2');
  const handedOver = [
    ...dialog(),
    ...send(
      UP,
      voice(1500).filter((_, n) => (n < 600 || n >= 606) && n !== 1000),
      inTunnel(station, 'uplink'),
    ),
    ...downlink(1500, inTunnel(station, 'downlink')),
  ];

  it('places a change of tunnel at its packet, with its gap, in the cell that the BYE names', async () => {
    const result = await analyze([...handedOver, bye(31_000, inB)]);
    expect(result.calls[0]!.handovers).toMatchObject([
      {
        from: CELL_A,
        to: CELL_B,
        gapMs: 120,
        uncertaintyMs: 0,
        at: new Date(T0_US / 1000 + 13_120).toISOString(),
      },
    ]);
    expect(cellOf(result, CELL_A).uplink).toMatchObject({ expected: 600, lost: 0 });
    expect(cellOf(result, CELL_B)).toMatchObject({
      uplink: { expected: 900, lost: 7 },
      byMobility: { handover: { uplink: { lost: 6 } } },
    });
  });

  it('counts a handover once when one direction shows it late, and each of a quick ping-pong', async () => {
    const handoversOf = async (up: typeof station, down = up) => {
      const packets = [
        ...send(UP, voice(1000), inTunnel(up, 'uplink')),
        ...downlink(1000, inTunnel(down, 'downlink')),
      ];
      return (await analyze([...dialog(), ...packets, bye(21_000, inB)])).calls[0]!.handovers;
    };
    expect(await handoversOf(station, (ms) => station(ms - 3000))).toMatchObject([
      { from: CELL_A, to: CELL_B },
    ]);
    expect(await handoversOf((ms) => station(ms >= 13_800 && ms < 14_600 ? 0 : ms))).toHaveLength(
      3,
    );
  });

  it('counts a handover once when SIP names it long before the media follows', async () => {
    const result = await analyze([
      ...handedOver,
      fromHandset(8000, { method: 'UPDATE', cseq: 2, ...inB }),
      bye(31_000, inB),
    ]);
    expect(result.calls[0]!.handovers).toMatchObject([{ from: CELL_A, to: CELL_B, gapMs: 120 }]);
  });

  it('charges the base station where nothing names the new cell', async () => {
    const result = await analyze([...handedOver, bye(31_000)]);
    expect(result.calls).toMatchObject([
      { mobility: 'moving', handovers: [{ from: CELL_A, to: null, gapMs: 120 }] },
    ]);
    expect(result.baseStations).toMatchObject([
      { baseStation: '203.0.113.2', uplink: { lost: 7 } },
    ]);
  });
});

describe('the base station', () => {
  const through = (station: string, up = UP) => [
    ...send(
      up,
      everyNthLost(25, 500),
      inTunnel(() => station, 'uplink'),
    ),
    ...send(
      scene.back(up),
      voice(500, { ssrc: DOWN_SSRC }),
      inTunnel(() => station, 'downlink'),
    ),
  ];

  it('is charged, and the gateway is not, where SIP names no cell', async () => {
    const { cells, baseStations } = await analyze([
      ...dialog({ cell: undefined }),
      ...through('203.0.113.1'),
    ]);
    expect({ cells, baseStations }).toMatchObject({
      cells: [],
      baseStations: [{ baseStation: '203.0.113.1', uplink: { lossPercent: 4 } }],
    });
  });

  it('is told from the gateway by its few peers, where there is no SIP', async () => {
    const stations = [1, 2, 3, 4].map((n) => `203.0.113.${n}`);
    const { baseStations } = await analyze(
      stations.flatMap((station, n) => through(station, { ...UP, src: `198.18.1.${n}` })),
    );
    expect(baseStations.map(({ baseStation }) => baseStation).sort()).toEqual(stations);
  });
});

describe('a missing figure', () => {
  it('is null with its reason, for a codec that the E-model does not know', async () => {
    const result = await analyze([
      ...dialog({}, [{ payloadType: 96, encoding: 'LYRA/16000' }]),
      ...send(UP, voice(100)),
    ]);
    expect(streamOf(result)).toMatchObject({
      packets: 100,
      mos: null,
      r: null,
      unscored: 'the E-model has no values for LYRA',
    });
    expect(result.cells[0]!.uplink).toMatchObject({ lossPercent: 0, mosNetwork: null });
  });
});
