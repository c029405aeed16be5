import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import type { MarkingSettings } from '@cellmos/kernel';
import { Marker } from '@cellmos/priority';
import { captureFrom } from '@cellmos/probe';
import { amrPayload, concat, ethernet, fragment, gtpu, ipUdp } from '@cellmos/simulator';
import { pcap, pcapng, Random, rtp, type Flow } from '@cellmos/simulator';
import { describeWithShared, describeWithTools, scratchFolder, sharedPath } from '@cellmos/testing';
import { describe, expect, it } from 'vitest';
import { at, dialog, send, T0_US, UP, voice, type Voice } from '../pipeline/scene.ts';
import { WRAPPERS } from '../pipeline/wrappers.ts';

const V6: Flow = { ...UP, src: '2001:db8::1', dst: '2001:db8::2' };
const TUNNELS: Record<string, Flow> = {
  IPv4: { src: '192.0.2.7', dst: '192.0.2.8', srcPort: 2152, dstPort: 2152, dscp: 46 },
  IPv6: { src: '2001:db8::7', dst: '2001:db8::8', srcPort: 2152, dstPort: 2152, dscp: 46 },
};
const CLASSES = [34, 36, 38];

function speech(packets: number) {
  const random = new Random(5);
  const payload = () => amrPayload({ codec: 'AMR-WB', frames: [2], random });
  return voice(packets).map((packet) => ({ ...packet, payload: payload() }));
}

const inIp = (packet: Voice, flow = UP) => ipUdp(rtp(packet.payload, packet), flow);

/** Marks each packet in turn, and gives its DSCP. */
function classesOf(packets: Voice[], settings: MarkingSettings = {}) {
  const marker = new Marker(settings);
  return packets.map((packet) => {
    const bytes = inIp(packet);
    marker.markPacket(bytes, T0_US + 1000 * packet.ms);
    return bytes[1]! >> 2;
  });
}

async function markFile(bytes: Uint8Array, chunkBytes = 1 << 16) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, index) =>
    bytes.subarray(index * chunkBytes, (index + 1) * chunkBytes),
  );
  const marker = new Marker();
  const parts: Uint8Array[] = [];
  for await (const part of marker.markCapture(await captureFrom('in', Readable.from(chunks)))) {
    parts.push(part);
  }
  return { marked: Buffer.concat(parts), counts: marker.counts, warnings: marker.warnings };
}

describe('marking packets', () => {
  it.each([
    [45, 30, 25],
    [10, 20, 70],
    [1, 0, 1],
    [0, 1, 0],
    [0, 0, 1],
  ])('keeps the shares %d, %d, %d, even among equal priorities', (...shares) => {
    const opaque = voice(5000, { payloadType: 9, payload: new Uint8Array(160) }, 160);
    for (const packets of [speech(5000), opaque]) {
      const marks = classesOf(packets, { shares });
      CLASSES.forEach((dscp, index) => {
        const wanted = shares[index]! / (shares[0] + shares[1] + shares[2]);
        const share = marks.filter((mark) => mark === dscp).length / marks.length;
        expect(Math.abs(share - wanted)).toBeLessThanOrEqual(wanted === 0 ? 0 : 0.02);
      });
    }
  });

  it('leaves the first packet, which is not yet known to be RTP, and marks all the rest', () => {
    const [first, ...rest] = classesOf(speech(100));
    expect(first).toBe(46);
    expect(new Set(rest)).toEqual(new Set(CLASSES));
  });

  it('gives a copy the class of its original, and a key press AF41', () => {
    const packets = speech(60);
    const twice = classesOf(packets.flatMap((packet) => [packet, packet]));
    expect(twice).toEqual(classesOf(packets).flatMap((mark) => [mark, mark]));
    const key = { payloadType: 101, payload: Uint8Array.of(1, 10, 0, 160) };
    const pressed = packets.map((packet, index) => (index < 50 ? packet : { ...packet, ...key }));
    expect(new Set(classesOf(pressed).slice(50))).toEqual(new Set([34]));
  });

  it('leaves video alone', () => {
    const large = voice(100, { payload: new Uint8Array(1200).fill(0x7c) }, 1800);
    expect(new Set(classesOf(large))).toEqual(new Set([46]));
    const small = voice(100, { payload: new Uint8Array(300).fill(0x41) }, 1800);
    expect(new Set(classesOf(small).slice(30))).toEqual(new Set([46]));
  });

  for (const [outerName, outer] of Object.entries(TUNNELS)) {
    it.each(['both', 'inner', 'outer'] as const)(
      `gives what a sender would have built, in GTP-U over ${outerName}: %s`,
      (gtpHeaders) => {
        const packets = speech(80);
        const marks = classesOf(packets);
        for (const inner of [UP, V6]) {
          const marker = new Marker({ gtpHeaders });
          packets.forEach((packet, index) => {
            const build = (innerDscp: number, dscp: number) =>
              ipUdp(gtpu(inIp(packet, { ...inner, dscp: innerDscp }), { teid: 7 }), {
                ...outer,
                dscp,
              });
            const bytes = build(46, 46);
            marker.markPacket(bytes, T0_US + 1000 * packet.ms);
            const mark = marks[index]!;
            expect(bytes).toEqual(
              build(gtpHeaders === 'outer' ? 46 : mark, gtpHeaders === 'inner' ? 46 : mark),
            );
          });
        }
      },
    );
  }

  it('marks the header outside IPsec, and nothing under its integrity check', () => {
    const marker = new Marker();
    for (const packet of speech(10)) {
      const sealed = WRAPPERS['null ESP']!(inIp(packet));
      const bytes = sealed.slice();
      marker.markPacket(bytes, T0_US + 1000 * packet.ms);
      expect(bytes.subarray(12)).toEqual(sealed.subarray(12));
      expect(CLASSES.includes(bytes[1]! >> 2)).toBe(packet.sequence > 100);
    }
  });
});

describe('marking captures', () => {
  const call = [...dialog(), ...send(UP, speech(200))];

  it.each([pcap, pcapng])('gives the same file however it is cut into chunks', async (write) => {
    const marks = classesOf(speech(200));
    const wanted = speech(200).flatMap((packet, index) =>
      send({ ...UP, dscp: marks[index]! }, [packet]),
    );
    for (const chunkBytes of [7, 1000, 1 << 20]) {
      const { marked } = await markFile(write(call, { bigEndian: true }), chunkBytes);
      expect(marked.equals(write([...dialog(), ...wanted], { bigEndian: true }))).toBe(true);
    }
  });

  it('copies what follows a cut or damage', async () => {
    const { marked: whole } = await markFile(pcap(call));
    const cut = await markFile(pcap(call).subarray(0, -9));
    expect(cut.warnings).toEqual([expect.stringContaining('cut off')]);
    expect(cut.marked.subarray(0, -200).equals(whole.subarray(0, -209))).toBe(true);
    const junk = Buffer.alloc(700_000, 0xee);
    const damaged = await markFile(concat([pcap(call), junk]), 600_000);
    expect(damaged.warnings).toEqual([expect.stringContaining('damaged')]);
    expect(damaged.marked.equals(concat([whole, junk]))).toBe(true);
  });

  it('leaves fragments as they are, and counts them', async () => {
    const parts = speech(20).flatMap((packet) =>
      fragment(inIp(packet), 48, packet.sequence).map((part) => at(packet.ms, ethernet(part))),
    );
    const { marked, counts } = await markFile(pcap(parts));
    expect(marked.equals(pcap(parts))).toBe(true);
    expect(counts.fragmented).toBe(19);
  });
});

describeWithShared('marking public captures', () => {
  const folder = scratchFolder();
  const read = (name: string) => readFileSync(sharedPath('captures', name));

  it('changes no more than a DSCP and a checksum in each header', async () => {
    const names = readdirSync(sharedPath('captures')).filter((name) => name.includes('.pcap'));
    for (const name of names) {
      const original = read(name);
      const { marked, counts } = await markFile(original);
      expect(marked.length, name).toBe(original.length);
      let changed = 0;
      for (let index = 0; index < marked.length; index++)
        changed += +(marked[index] !== original[index]);
      const packets = counts.af41 + counts.af42 + counts.af43;
      expect(changed, name).toBeLessThanOrEqual(7 * packets);
      expect(changed, name).toBeGreaterThanOrEqual(packets / 2);
    }
  });

  describeWithTools(
    'as tshark sees them',
    [{ name: 'tshark', install: 'apt-get install tshark' }],
    () => {
      it.each(['volte-amarisoft-ipv6-three-calls.pcap', 'vonr-amarisoft-amrwb-ngap.pcap'])(
        'keeps the checksums as they were in %s',
        async (name) => {
          const { marked, counts } = await markFile(read(name));
          writeFileSync(join(folder, name), marked);
          const fields = [
            'ip.checksum.status',
            'udp.checksum.status',
            'ip.dsfield.ecn',
            'ipv6.flow',
          ];
          const dissect = (path: string) =>
            execFileSync(
              'tshark',
              [
                ...[
                  '-r',
                  path,
                  '-o',
                  'ip.check_checksum:TRUE',
                  '-o',
                  'udp.check_checksum:TRUE',
                  '-T',
                  'fields',
                ],
                ...[...fields, 'ip.dsfield.dscp', 'ipv6.tclass.dscp'].flatMap((field) => [
                  '-e',
                  field,
                ]),
              ],
              { encoding: 'utf8', stdio: 'pipe' },
            )
              .split('\n')
              .map((line) => line.split('\t'));
          const [before, after] = [
            dissect(sharedPath('captures', name)),
            dissect(join(folder, name)),
          ];
          const kept = (rows: string[][]) => rows.map((row) => row.slice(0, fields.length).join());
          expect(kept(after)).toEqual(kept(before));
          const af43 = after.filter((row) => row.slice(fields.length).join().includes('38'));
          expect(counts.af43).toBeGreaterThan(20);
          expect(af43.length).toBe(counts.af43);
        },
      );
    },
  );
});
