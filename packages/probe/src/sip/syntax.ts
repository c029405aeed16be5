// Splits a SIP message (RFC 3261, 7) into its start line, the headers that matter, and its body.

export type HeaderName =
  'callId' | 'cseq' | 'from' | 'to' | 'contentType' | 'access' | 'chargingVector' | 'reason';

export interface SipText {
  /** 0 in a request. */
  status: number;
  statusText: string;
  /** A header that occurs several times is joined by commas. */
  headers: Record<HeaderName, string>;
  body: string;
}

const HEADER_NAMES = new Map<string, HeaderName>([
  ['call-id', 'callId'],
  ['i', 'callId'],
  ['cseq', 'cseq'],
  ['from', 'from'],
  ['f', 'from'],
  ['to', 'to'],
  ['t', 'to'],
  ['content-type', 'contentType'],
  ['c', 'contentType'],
  ['p-access-network-info', 'access'],
  ['p-charging-vector', 'chargingVector'],
  ['reason', 'reason'],
]);
const START_LINE = /^[\r\n]*(?:SIP\/2\.0 +([1-6]\d\d) *([^\r\n]*)|[A-Z]+ +\S+ +SIP\/2\.0 *)\r?\n/;

/** Returns undefined for text that does not begin as SIP. */
export function splitSip(text: string): SipText | undefined {
  const start = START_LINE.exec(text);
  if (!start) return undefined;
  const headers = {
    callId: '',
    cseq: '',
    from: '',
    to: '',
    contentType: '',
    access: '',
    chargingVector: '',
    reason: '',
  };
  let at = start[0].length;
  let current: HeaderName | undefined;
  while (at < text.length) {
    const newline = text.indexOf('\n', at);
    const line = text.slice(at, newline < 0 ? text.length : newline);
    at += line.length + 1;
    if (line === '\r' || line === '') break;
    if (line[0] === ' ' || line[0] === '\t') {
      if (current) headers[current] = `${headers[current]} ${line.trim()}`.trim();
      continue;
    }
    const colon = line.indexOf(':');
    current = HEADER_NAMES.get(line.slice(0, Math.max(colon, 0)).trimEnd().toLowerCase());
    if (current) headers[current] += (headers[current] ? ',' : '') + line.slice(colon + 1).trim();
  }
  return {
    status: Number(start[1] ?? 0),
    statusText: start[2] ?? '',
    headers,
    body: text.slice(at),
  };
}
