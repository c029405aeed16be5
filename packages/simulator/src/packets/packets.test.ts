import { describeWithTools } from '@cellmos/testing';
import { describe, expect, it } from 'vitest';
import { dissect, TSHARK } from '../../test/tshark.ts';
import {
  amrPayload,
  concat,
  ethernet,
  fragment,
  gtpu,
  ipUdp,
  ntpMiddle,
  pcap,
  pcapng,
  Random,
  rtcpCname,
  rtcpReceiverReport,
  rtcpSenderReport,
  rtp,
  sip,
} from '../index.ts';

const timeUs = 1_750_000_000_123_456;
const v4 = { src: '198.18.0.1', dst: '192.0.2.2', srcPort: 4000, dstPort: 5000 };
const v6 = { ...v4, src: '2001:db8::1', dst: '2001:db8:0:1::2' };
const captureOf = (packets: Uint8Array[]) =>
  pcap(packets.map((p) => ({ timeUs, data: ethernet(p) })));

describe('AMR payloads', () => {
  it.each([
    ['AMR', false, [14, 15, 16, 18, 20, 22, 27, 32]],
    ['AMR', true, [14, 15, 17, 19, 21, 22, 28, 33]],
    ['AMR-WB', false, [18, 24, 33, 37, 41, 47, 51, 59, 61]],
    ['AMR-WB', true, [19, 25, 34, 38, 42, 48, 52, 60, 62]],
  ] as const)('have the sizes of %s (octet-aligned: %s)', (codec, octetAligned, sizes) => {
    const frames = [...sizes.keys(), 'SID', 'NO_DATA'] as const;
    const built = frames.map(
      (frame) => amrPayload({ codec, octetAligned, frames: [frame] }).length,
    );
    expect(built).toEqual([...sizes, 7, 2]);
  });

  it('refuse a mode that the codec lacks', () => {
    expect(() => amrPayload({ codec: 'AMR', frames: [8] })).toThrow('AMR has no frame type 8');
  });
});

describeWithTools('packet builders, read by tshark', [TSHARK], () => {
  it.each([
    ['pcap', pcap, {}],
    ['pcap, big-endian, in nanoseconds', pcap, { bigEndian: true, nanoseconds: true }],
    ['pcapng', pcapng, {}],
    ['pcapng, big-endian, in nanoseconds', pcapng, { bigEndian: true, nanoseconds: true }],
  ])('nest RTP in GTP-U in two VLANs in %s', (_, write, options) => {
    const header = { payloadType: 8, sequence: 65537, timestamp: 2 ** 32 + 5, ssrc: 0xfedcba98 };
    const inner = ipUdp(rtp(new Random(1).bytes(33), { ...header, marker: true }), {
      ...v6,
      dscp: 46,
    });
    const tunnel = gtpu(inner, { teid: 77, sequence: 3, session: { qfi: 1, uplink: true } });
    const outer = ipUdp(tunnel, { ...v4, dstPort: 2152, dscp: 46 });
    const expected = {
      'frame.time_epoch': '1750000000.123456000',
      'ieee8021ad.id': '10',
      'vlan.id': '20',
      'ip.checksum.status': '1',
      'ip.dsfield.dscp': '46',
      'udp.checksum.status': '1|1',
      'gtp.teid': '0x0000004d',
      'gtp.ext_hdr.pdu_ses_con.qos_flow_id': '1',
      'ipv6.dst': v6.dst,
      'ipv6.tclass.dscp': '46',
      'rtp.seq': '1',
      'rtp.timestamp': '5',
      'rtp.ssrc': '0xfedcba98',
      'rtp.marker': '1',
      '_ws.expert.message': '',
    };
    const file = write([{ timeUs, data: ethernet(outer, { vlans: [10, 20] }) }], options);
    expect(dissect(file, Object.keys(expected), ['-d', 'udp.port==5000,rtp'])).toEqual([expected]);
  });

  it.each([v4, v6])('fragment an INVITE from $src', (flow) => {
    const invite = sip({
      method: 'INVITE',
      callId: 'abc',
      cell: { radio: 'NR', cellId: 0xf0066c001 },
      sdp: { address: flow.src, port: 4002, formats: [{ payloadType: 96, encoding: 'AMR/8000' }] },
    });
    const pieces = fragment(ipUdp(invite, { ...flow, dstPort: 5060 }), 200);
    expect(pieces.length).toBeGreaterThan(2);
    expect(Math.max(...pieces.map((piece) => piece.length))).toBeLessThanOrEqual(200);
    const expected = {
      'udp.checksum.status': '1',
      'sip.Call-ID': 'abc',
      'sip.P-Access-Network-Info': '3GPP-NR-TDD;utran-cell-id-3gpp=00101000001F0066C001',
      'sdp.media.port': '4002',
      '_ws.expert.message': '',
    };
    expect(dissect(captureOf(pieces.reverse()), Object.keys(expected)).at(-1)).toEqual(expected);
  });

  it('write RTCP that echoes a sender report', () => {
    const block = { ssrc: 1, fractionLost: 200, cumulativeLost: -2, jitterTicks: 190 };
    const reports = [
      concat([rtcpSenderReport({ ssrc: 1, timeUs, packets: 9 }), rtcpCname(1, 'ab')]),
      rtcpReceiverReport({ ssrc: 2, blocks: [{ ...block, lsr: ntpMiddle(timeUs), dlsr: 7 }] }),
    ];
    const [sender, receiver] = dissect(
      captureOf(reports.map((report) => ipUdp(report, v4))),
      [
        'rtcp.timestamp.ntp.msw',
        'rtcp.timestamp.ntp.lsw',
        'rtcp.sdes.text',
        'rtcp.length_check',
        'rtcp.ssrc.fraction',
        'rtcp.ssrc.cum_nr',
        'rtcp.ssrc.jitter',
        'rtcp.ssrc.lsr',
      ],
      ['-d', 'udp.port==5000,rtcp'],
    );
    expect(sender).toMatchObject({
      'rtcp.timestamp.ntp.msw': '3958988800',
      'rtcp.sdes.text': 'ab',
      'rtcp.length_check': '1',
    });
    expect(receiver).toMatchObject({
      'rtcp.ssrc.fraction': '200',
      'rtcp.ssrc.cum_nr': '-2',
      'rtcp.ssrc.jitter': '190',
      'rtcp.ssrc.lsr': `${(3958988800 % 65536) * 65536 + Math.floor(0.123456 * 65536)}`,
    });
  });

  it.each([
    ['AMR', false, 'amr.nb.toc.ft', '7|8|15|0'],
    ['AMR', true, 'amr.nb.toc.ft', '7|8|15|0'],
    ['AMR-WB', false, 'amr.wb.toc.ft', '7|9|15|0'],
    ['AMR-WB', true, 'amr.wb.toc.ft', '7|9|15|0'],
  ] as const)('pack several %s frames (octet-aligned: %s)', (codec, octetAligned, field, types) => {
    const frames = [7, 'SID', 'NO_DATA', 0] as const;
    const payload = amrPayload({ codec, octetAligned, frames, random: new Random(1) });
    const packet = rtp(payload, { payloadType: 96, sequence: 1, timestamp: 0, ssrc: 1 });
    const rows = dissect(
      captureOf([ipUdp(packet, v4)]),
      [field, '_ws.expert.message'],
      [
        ...['-d', 'udp.port==5000,rtp', '-d', 'rtp.pt==96,amr'],
        ...['-o', `amr.mode:${codec === 'AMR' ? 'Narrowband' : 'Wideband'} AMR`],
        ...[
          '-o',
          `amr.encoding.version:RFC 3267 ${octetAligned ? 'octet aligned' : 'BW-efficient'}`,
        ],
      ],
    );
    expect(rows).toEqual([{ [field]: types, '_ws.expert.message': '' }]);
  });
});
