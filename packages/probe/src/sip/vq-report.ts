// A phone's own voice-quality report, sent by SIP PUBLISH or NOTIFY (RFC 6035).
import type { Flow } from '@cellmos/kernel';
import { canonicalAddress } from './address.ts';
import type { SipText } from './syntax.ts';
import { keepText } from './text.ts';

export interface VqReport {
  callId: string;
  /** Of the stream that the phone receives. */
  flow: Flow;
  ssrc: number;
  durationMs: number | undefined;
  packetsPerSecond: number | undefined;
  lossPercent: number;
  discardPercent: number | undefined;
  jitterMs: number | undefined;
}

/** Real senders reorder the lines, and write "KEY:" for "KEY=". */
function valueOf(body: string, line: string, key: string): string | undefined {
  return new RegExp(`^${line} *:(?:.*? )? *${key}[=:](\\S+)`, 'im').exec(body)?.[1];
}

function numberOf(body: string, line: string, key: string, max: number): number | undefined {
  const value = Number(valueOf(body, line, key));
  return value >= 0 && value <= max ? value : undefined;
}

export function parseVqReport({ headers, body: whole }: SipText): VqReport | undefined {
  if (!/^application\/vq-rtcpxr/i.test(headers.contentType)) return undefined;
  // The remote metrics repeat what the other phone said of the other direction.
  const body = whole.split(/^RemoteMetrics/im, 1)[0] ?? '';
  const src = valueOf(body, 'RemoteAddr', 'IP');
  const dst = valueOf(body, 'LocalAddr', 'IP');
  const lossPercent = numberOf(body, 'PacketLoss', 'NLR', 100);
  if (!src || !dst || lossPercent === undefined) return undefined;
  const timeMs = (key: string): number => Date.parse(valueOf(body, 'Timestamps', key) ?? '');
  const durationMs = timeMs('STOP') - timeMs('START');
  return {
    callId: keepText(/^CallID *: *(\S+)/im.exec(body)?.[1] ?? ''),
    flow: {
      src: keepText(canonicalAddress(src)),
      srcPort: Math.trunc(numberOf(body, 'RemoteAddr', 'PORT', 0xffff) ?? 0),
      dst: keepText(canonicalAddress(dst)),
      dstPort: Math.trunc(numberOf(body, 'LocalAddr', 'PORT', 0xffff) ?? 0),
    },
    ssrc: Math.trunc(numberOf(body, 'RemoteAddr', 'SSRC', 0xffffffff) ?? 0),
    durationMs: durationMs > 0 && durationMs < 86_400_000 ? durationMs : undefined,
    packetsPerSecond: numberOf(body, 'SessionDesc', 'PPS', 1000) || undefined,
    lossPercent,
    discardPercent: numberOf(body, 'PacketLoss', 'JDR', 100),
    jitterMs: numberOf(body, 'Delay', 'IAJ', 0xffff),
  };
}
