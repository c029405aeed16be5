import type { Signal } from '@cellmos/kernel';
import type { SipMessage } from '@cellmos/messages';
import { flowMessage, tunnelMessage } from '../flow-messages.ts';
import { parseAccess } from './access.ts';
import { parseSdp } from './sdp.ts';
import type { SipText } from './syntax.ts';
import { keepText, parameterReader } from './text.ts';

/** Where and when a message passed. */
export type Passage = Pick<Signal, 'src' | 'srcPort' | 'dst' | 'dstPort' | 'tunnel' | 'timeUs'>;

/** Registrations, presence and text messages say nothing about calls, and stay at the probe. */
const CALL_METHODS = ['INVITE', 'ACK', 'BYE', 'CANCEL', 'PRACK', 'UPDATE', 'INFO', 'REFER'];
const tagOf = parameterReader('tag');
const icidOf = parameterReader('icid-value');

/** `"Name" <uri>;tag=x`, or `uri;tag=x`. The display name may hold any of these characters. */
function parseParty(header: string): { uri: string; tag: string } {
  const rest = header.startsWith('"') ? header.replace(/^"(?:[^"\\]|\\.)*"/, '') : header;
  const open = rest.indexOf('<');
  const close = rest.indexOf('>', open);
  if (open < 0 || close < 0) return { uri: rest.split(';', 1)[0]?.trim() ?? '', tag: tagOf(rest) };
  return { uri: rest.slice(open + 1, close), tag: tagOf(rest.slice(close + 1)) };
}

/** The SDP of a body, which may be one part of several (RFC 5621). */
function sdpOf({ headers, body }: SipText): string | undefined {
  if (!/^(application\/sdp|multipart\/)/i.test(headers.contentType)) return undefined;
  const start = body.search(/^v=0/m);
  if (start < 0) return undefined;
  const end = body.indexOf('\n--', start);
  return body.slice(start, end < 0 ? body.length : end);
}

/** Undefined for a message outside calls, and 'malformed' for one that names no transaction. */
export function toSipMessage(
  text: SipText,
  passage: Passage,
): SipMessage | 'malformed' | undefined {
  const { headers } = text;
  const cseq = /^(\d{1,10})\s+([A-Za-z]+)/.exec(headers.cseq);
  if (!cseq || headers.callId === '') return 'malformed';
  const named = cseq[2]?.toUpperCase();
  const method = CALL_METHODS.find((known) => known === named);
  if (!method) return undefined;
  const from = parseParty(headers.from);
  const to = parseParty(headers.to);
  const sdp = sdpOf(text);
  return {
    $typeName: 'cellmos.v1.SipMessage',
    flow: flowMessage(passage),
    tunnel: tunnelMessage(passage.tunnel),
    callId: keepText(headers.callId),
    method,
    cseq: Number(cseq[1]) >>> 0,
    status: text.status,
    statusText: keepText(text.statusText),
    fromUri: keepText(from.uri),
    fromTag: keepText(from.tag),
    toUri: keepText(to.uri),
    toTag: keepText(to.tag),
    icid: keepText(icidOf(headers.chargingVector)),
    reason: keepText(headers.reason),
    access: parseAccess(headers.access),
    sdp: sdp === undefined ? undefined : parseSdp(sdp),
  };
}
