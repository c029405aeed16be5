// The product's side of the study: write the calls as a capture, and run `cellmos analyze` on it.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AnalysisResult, StreamResult } from '@cellmos/scoring';
import { ethernet, ipUdp, pcap, rtp, sip } from '@cellmos/simulator';
import type { CapturedPacket, Flow, SdpFormat, SipOptions } from '@cellmos/simulator';
import { projectPath } from '../paths.ts';
import type { SpeechCodecName } from '../speech/index.ts';
import type { Call } from './calls.ts';
import { BUFFER_MS } from './channel.ts';

const CELLMOS = projectPath('apps/cli/bin/cellmos.js');
const START_US = Date.UTC(2025, 0, 1) * 1000;
const ANSWER_MS = 500;
const FORMATS: Record<SpeechCodecName, SdpFormat> = {
  PCMU: { payloadType: 0, encoding: 'PCMU/8000' },
  PCMA: { payloadType: 8, encoding: 'PCMA/8000' },
  G729: { payloadType: 18, encoding: 'G729/8000' },
  AMR: { payloadType: 97, encoding: 'AMR/8000' },
  'AMR-WB': { payloadType: 96, encoding: 'AMR-WB/16000' },
};

function reverse({ src, srcPort, dst, dstPort }: Flow): Flow {
  return { src: dst, srcPort: dstPort, dst: src, dstPort: srcPort };
}

/** The SIP dialog, and the caller's speech. The SSRC is the call's number, counted from 1. */
function packetsOf(
  { condition, utterance, deliveries }: Call,
  ssrc: number,
  startMs: number,
): CapturedPacket[] {
  const src = `198.18.${ssrc >> 8}.${ssrc & 255}`;
  const dst = '192.0.2.2';
  const media = { src, srcPort: 49120, dst, dstPort: 10_000 + 2 * ssrc, dscp: 46 };
  const signalling = { src, srcPort: 5060, dst, dstPort: 5060 };
  const format = FORMATS[condition.codec.name];
  const datagram = (ms: number, flow: Flow, payload: Uint8Array): CapturedPacket => ({
    timeUs: START_US + Math.round((startMs + ms) * 1000),
    data: ethernet(ipUdp(payload, flow)),
  });
  const message = (ms: number, flow: Flow, options: Partial<SipOptions>): CapturedPacket =>
    datagram(ms, flow, sip({ method: 'INVITE', callId: `call-${ssrc}`, ...options }));
  const offer = { address: src, port: media.srcPort, formats: [format] };
  const answer = { address: dst, port: media.dstPort, formats: [format] };
  return [
    message(0, signalling, { sdp: offer }),
    message(ANSWER_MS, reverse(signalling), { status: 200, toTag: 'callee', sdp: answer }),
    ...deliveries.flatMap(({ packet, fate, arrivalMs }, sequence) => {
      if (fate === 'lost') return [];
      const { timestamp, marker, payload } = packet;
      const header = { payloadType: format.payloadType, ssrc, sequence, timestamp, marker };
      return datagram(ANSWER_MS + arrivalMs, media, rtp(payload, header));
    }),
    message(2 * ANSWER_MS + utterance.durationMs, signalling, {
      method: 'BYE',
      cseq: 2,
      toTag: 'callee',
    }),
  ];
}

function writeCapture(path: string, calls: readonly Call[]): void {
  const header = pcap([]);
  writeFileSync(path, header);
  let startMs = 0;
  calls.forEach((call, index) => {
    appendFileSync(path, pcap(packetsOf(call, index + 1, startMs)).subarray(header.length));
    startMs += call.utterance.durationMs + 3 * ANSWER_MS;
  });
}

function analyze(path: string, calls: readonly Call[], flags: string[]): Map<Call, StreamResult> {
  const buffer = ['--buffer-policy', 'fixed', '--buffer-ms', String(BUFFER_MS)];
  const args = [CELLMOS, 'analyze', path, '--json', ...buffer, ...flags];
  const output = execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
  const { streams } = JSON.parse(output) as AnalysisResult;
  return new Map(
    calls.map((call, index) => {
      const [stream, ...others] = streams.filter(({ ssrc }) => ssrc === index + 1);
      if (!stream || others.length > 0) throw new Error(`call ${index + 1} is not one stream`);
      return [call, stream];
    }),
  );
}

/** Each call's stream as the built command scores it, once for each named list of flags. */
export function analyzeCalls<Run extends string>(
  calls: readonly Call[],
  runs: Record<Run, string[]>,
): Record<Run, Map<Call, StreamResult>> {
  const folder = mkdtempSync(join(tmpdir(), 'cellmos-accuracy-'));
  const path = join(folder, 'calls.pcap');
  try {
    writeCapture(path, calls);
    const results = Object.entries<string[]>(runs).map(([run, flags]) => [
      run,
      analyze(path, calls, flags),
    ]);
    return Object.fromEntries(results) as Record<Run, Map<Call, StreamResult>>;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
