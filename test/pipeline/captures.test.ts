import { readFileSync } from 'node:fs';
import { describeWithShared, sharedPath } from '@cellmos/testing';
import { expect, it } from 'vitest';
import { analyzeFiles } from './analyze.ts';

const analyzeShared = (file: string) =>
  analyzeFiles([[readFileSync(sharedPath('captures', file))]]);

/**
 * The list has 1838 packets and 6 lost for this stream. Its packets are numbered 0 to 3847 with
 * none skipped. The list's count stops at the re-INVITE to T.38, which was refused.
 */
const CORRECTED = { file: 'g711a-t38-reinvite.pcap', ssrc: 246353583, packets: 3848 };

describeWithShared('the public captures', () => {
  it('give the listed packets, loss, jitter, cells and Call-IDs', async () => {
    const listed = JSON.parse(readFileSync(sharedPath('captures', 'expected.json'), 'utf8'));
    expect(listed.length).toBeGreaterThanOrEqual(31);
    for (const { file, streams, cells, inviteCallIds, note } of listed) {
      const result = await analyzeShared(file);
      expect
        .soft(
          result.cells.map(({ cell }) => cell),
          file,
        )
        .toEqual(cells);
      expect
        .soft(
          result.calls.flatMap(({ legs }) => legs),
          file,
        )
        .toHaveLength(inviteCallIds);
      if (!note)
        expect
          .soft(
            result.streams.filter(({ packets }) => packets >= 25),
            file,
          )
          .toHaveLength(streams.length);

      for (const { jitterMeanMs, jitterMaxMs, ...counts } of streams) {
        const found = result.streams.find(
          (s) =>
            s.ssrc === counts.ssrc && s.srcPort === counts.srcPort && s.dstPort === counts.dstPort,
        )!;
        if (file === CORRECTED.file && counts.ssrc === CORRECTED.ssrc) {
          expect.soft(found, file).toMatchObject({ packets: CORRECTED.packets, lost: 0 });
          continue;
        }
        expect.soft(found, file).toMatchObject(counts);
        if (jitterMeanMs === undefined) continue;
        expect
          .soft(Math.abs(found.jitterMeanMs! - jitterMeanMs), file)
          .toBeLessThan(0.01 + 0.01 * jitterMeanMs);
        expect
          .soft(Math.abs(found.jitterMaxMs! - jitterMaxMs), file)
          .toBeLessThan(0.01 + 0.01 * jitterMaxMs);
      }
      const faults = result.calls.flatMap((call) => call.faults);
      expect
        .soft(
          faults.filter((fault) => fault.endsWith('audio') || fault === 'dropped'),
          file,
        )
        .toEqual([]);
    }
  });

  it('do not count packets that went to music on hold as lost', async () => {
    const { streams, calls } = await analyzeShared('g711u-hold-resume.pcapng');
    expect(streams.filter(({ ssrc }) => ssrc === 0x7a8e)).toMatchObject([
      { packets: 35, lost: 0 },
      { packets: 384, lost: 0 },
    ]);
    expect(calls[0]!.faults).not.toContain('mute-gap');
  });

  it("charge a cell with its handsets' streams, and not with their relay's", async () => {
    const { cells } = await analyzeShared('volte-open5gs-plain.pcapng');
    expect(cells).toMatchObject([{ uplink: { expected: 2 * 27 } }]);
    const twice = await analyzeShared('volte-open5gs-ipsec-both.pcapng');
    expect(twice.cells).toMatchObject([{ uplink: { expected: 119 + 92 } }]);
  });

  it('keep five calls apart that share ports, SSRC and sequence numbers', async () => {
    const { streams } = await analyzeShared('g711a-utf8-latin1-headers.pcap');
    const repeated = streams.filter(({ src }) => src === '127.0.1.1');
    expect(repeated).toMatchObject(Array(5).fill({ packets: 150, lost: 0, duplicates: 0 }));
    expect(new Set(repeated.map(({ callId }) => callId)).size).toBe(5);
  });

  it.each([
    ['volte-open5gs-plain.pcapng', { codec: 'AMR-WB', modeKbps: 23.85, codecSource: 'sdp' }],
    ['amrwb-octet-ekiga.pcap', { codec: 'AMR-WB', modeKbps: 23.85, codecSource: 'sdp' }],
    ['vonr-encrypted-sip-amrwb-octet.pcap', { codec: 'AMR-WB', codecSource: 'inferred' }],
    ['amr-nanobts-no-sip.pcap', { codec: 'AMR', modeKbps: 5.9, codecSource: 'inferred' }],
    ['opus-late-and-lost.pcapng', { codec: 'OPUS', codecSource: 'inferred' }],
    ['g7231-long.pcap', { codec: 'G723', modeKbps: 6.3, packetMs: 30 }],
    ['g729b-cisco-rtcp.pcap', { codec: 'G729', delayBasis: 'measured' }],
    ['ilbc-30ms-cisco.pcapng', { codec: 'ILBC', packetMs: 30 }],
    ['srtp-zrtp-asterisk.pcap', { codec: 'PCMU' }],
  ])('name the codec of %s', async (file, expected) => {
    expect((await analyzeShared(file)).streams[0]).toMatchObject(expected);
  });

  it.each([
    ['volte-amarisoft-ipv6-three-calls.pcap', ['answered', 'answered', 'answered']],
    ['vonr-amarisoft-busy-486.pcap', ['busy']],
    ['volte-kamailio-timeout-408.pcapng', ['failed']],
    ['hep3-vq-rtcpxr.pcap', ['rejected']],
  ])('give the outcomes of %s', async (file, outcomes) => {
    expect((await analyzeShared(file)).calls.map(({ outcome }) => outcome)).toEqual(outcomes);
  });
});
