// Damaged input is counted and skipped. It never traps the kernel or stops the run.
import { measureWindow, TimingError } from '@cellmos/kernel';
import { CaptureError } from '@cellmos/probe';
import {
  concat,
  ethernet,
  fragment,
  pcap,
  pcapng,
  Random,
  rtcpSenderReport,
} from '@cellmos/simulator';
import { expect, it } from 'vitest';
import { analyze, analyzeFiles, inTimeOrder } from './analyze.ts';
import * as scene from './scene.ts';
import {
  element,
  gtpControl,
  hep,
  hex,
  sctpData,
  tcp,
  webSocketFrame,
  WRAPPERS,
} from './wrappers.ts';

const {
  at,
  datagram,
  dialog,
  DOWN,
  DOWN_SSRC,
  offer,
  report,
  send,
  SIP_UP,
  sipText,
  streamOf,
  T0_US,
  UP,
  voice,
} = scene;
const INVITE = sipText({ toTag: undefined, cell: { cellId: 1 }, sdp: offer() });
const RTCP_JSON = Buffer.from(
  '{"ssrc":1,"report_blocks":[{"source_ssrc":2,"highest_seq_no":9,"packets_lost":1}]}',
);
const plain = [...dialog(), ...send(UP, voice(8)), ...send(DOWN, voice(8, { ssrc: DOWN_SSRC }))];
const SAMPLES = [
  ...plain.map(({ data }) => data),
  ...Object.values(WRAPPERS).map((wrap) => ethernet(wrap(plain[4]!.data.subarray(14)))),
  ...fragment(plain[0]!.data.subarray(14), 200).map((piece) => ethernet(piece)),
  report(0, DOWN, { ssrc: DOWN_SSRC, highestSequence: 104 }).data,
  datagram(0, DOWN, rtcpSenderReport({ ssrc: DOWN_SSRC, timeUs: T0_US })).data,
  tcp(SIP_UP, 1, INVITE),
  tcp(SIP_UP, 1, webSocketFrame(INVITE, false)),
  sctpData(SIP_UP, 1, 3, INVITE),
  datagram(0, SIP_UP, hep(SIP_UP, T0_US, 1, INVITE)).data,
  datagram(0, SIP_UP, hep(UP, T0_US, 5, RTCP_JSON)).data,
  datagram(
    0,
    { ...SIP_UP, dstPort: 2123 },
    gtpControl(
      32,
      0,
      element(86, hex('10 00f110 00000001')),
      element(79, hex('01 c6120001')),
      element(93, element(87, hex('80 00000005 cb007102'))),
      element(87, hex('8a 00000011 c0000232')),
    ),
  ).data,
];

function mutate(sample: Uint8Array, random: Random) {
  const below = (limit: number) => Math.floor(random.next() * limit);
  const bytes = Uint8Array.from(
    sample.subarray(0, random.next() < 0.2 ? below(sample.length) : undefined),
  );
  for (let changes = 1 + below(4); changes > 0; changes--) {
    bytes[below(random.next() < 0.5 ? Math.min(bytes.length, 90) : bytes.length)] = [
      0,
      0xff,
      0x80,
      below(256),
    ][below(4)]!;
  }
  return bytes;
}

it.each([1, 2, 3])('scores a sound call among 40,000 damaged packets (seed %i)', async (seed) => {
  const random = new Random(seed);
  const damaged = Array.from({ length: 40_000 }, (_, n) =>
    at(n, mutate(SAMPLES[n % SAMPLES.length]!, random)),
  );
  const sound = send(
    { ...UP, src: '198.19.77.77', dst: '198.19.88.88', srcPort: 7000, dstPort: 7002 },
    voice(1500, { ssrc: 0xabcdef }),
  );
  const result = await analyze([...damaged, ...sound]);
  expect(streamOf(result, 0xabcdef)).toMatchObject({ packets: 1500, lost: 0, jitterMaxMs: 0 });
  expect(result.capture.counters.malformed).toBeGreaterThan(500);
  const numbers: number[] = [];
  JSON.stringify(result, (_, value) => (typeof value === 'number' && numbers.push(value), value));
  expect(numbers.filter((number) => !Number.isFinite(number))).toEqual([]);
});

it('reads a damaged file as far as it can, or names it as no capture', async () => {
  const random = new Random(4);
  const outcomes = new Set<string>();
  for (let run = 0; run < 60; run++) {
    const file = mutate((run % 2 ? pcap : pcapng)(inTimeOrder(plain)), random);
    const outcome = await analyzeFiles([[file]]).then(
      ({ capture }) => (/damaged|cut off/.test(capture.warnings.join()) ? 'warned' : 'read'),
      (error) => (error instanceof CaptureError ? 'refused' : Promise.reject(error)),
    );
    outcomes.add(outcome);
  }
  expect(outcomes).toEqual(new Set(['read', 'warned', 'refused']));
});

it('measures damaged timing or refuses it', async () => {
  const random = new Random(5);
  const { windows } = await analyze(
    send(
      UP,
      voice(240).filter((_, n) => n % 9 !== 4),
    ),
  );
  const options = {
    clockHz: 16000,
    bufferMs: 60,
    state: { jitterMs: 0, queuedMs: 0, packetTicks: 0 },
  };
  let refused = 0;
  for (let run = 0; run < 5000; run++) {
    try {
      const measured = measureWindow(mutate(concat([windows[0]!.timing]), random), options);
      expect(measured.speechLost + measured.speechDiscarded).toBeLessThanOrEqual(
        measured.speechExpected,
      );
    } catch (error) {
      if (!(error instanceof TimingError)) throw error;
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
});
