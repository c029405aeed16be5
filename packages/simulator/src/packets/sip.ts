export interface SdpFormat {
  payloadType: number;
  /** As in `a=rtpmap`, such as `AMR-WB/16000/1`. Leave it out for a bare static type. */
  encoding?: string;
  fmtp?: string;
}

export interface SdpOptions {
  address: string;
  port: number;
  formats: readonly SdpFormat[];
  direction?: 'sendrecv' | 'sendonly' | 'recvonly' | 'inactive';
  ptimeMs?: number;
  /** More `a=` lines, without the prefix. */
  attributes?: readonly string[];
}

/** A session description with one audio stream (RFC 4566). */
export function sdp(options: SdpOptions): string {
  const { address, port, formats, direction = 'sendrecv', ptimeMs = 20, attributes = [] } = options;
  const connection = `IN ${address.includes(':') ? 'IP6' : 'IP4'} ${address}`;
  return lines([
    'v=0',
    `o=- 1 1 ${connection}`,
    's=-',
    `c=${connection}`,
    't=0 0',
    `m=audio ${port} RTP/AVP ${formats.map((format) => format.payloadType).join(' ')}`,
    ...formats.flatMap(({ payloadType, encoding, fmtp }) => [
      encoding && `a=rtpmap:${payloadType} ${encoding}`,
      fmtp && `a=fmtp:${payloadType} ${fmtp}`,
    ]),
    ...[`ptime:${ptimeMs}`, direction, ...attributes].map((attribute) => `a=${attribute}`),
  ]);
}

export interface AccessCell {
  /** The 28-bit ECI or the 36-bit NCI. */
  cellId: number;
  radio?: 'LTE' | 'NR';
  mcc?: string;
  mnc?: string;
  tac?: number;
}

/** The value of a P-Access-Network-Info header (TS 24.229 clause 7.2A.4). */
export function accessNetworkInfo(cell: AccessCell): string {
  const { cellId, radio = 'LTE', mcc = '001', mnc = '01', tac = 1 } = cell;
  const hex = (value: number, digits: number): string =>
    value.toString(16).toUpperCase().padStart(digits, '0');
  return radio === 'LTE'
    ? `3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=${mcc}${mnc}${hex(tac, 4)}${hex(cellId, 7)}`
    : `3GPP-NR-TDD;utran-cell-id-3gpp=${mcc}${mnc}${hex(tac, 6)}${hex(cellId, 9)}`;
}

export interface SipOptions {
  /** The request's method, or that of the request which a response answers. */
  method: string;
  /** Makes the message a response. */
  status?: number;
  callId: string;
  cseq?: number;
  from?: string;
  to?: string;
  fromTag?: string;
  toTag?: string;
  /** By default, `to`. */
  requestUri?: string;
  /** The host and port that sent the request. */
  via?: string;
  /** By default one for each transaction. */
  branch?: string;
  /** The cell for P-Access-Network-Info. */
  cell?: AccessCell;
  headers?: Readonly<Record<string, string>>;
  sdp?: SdpOptions;
}

const REASON_PHRASES: Record<number, string> = {
  100: 'Trying',
  180: 'Ringing',
  183: 'Session Progress',
  200: 'OK',
  404: 'Not Found',
  408: 'Request Timeout',
  480: 'Temporarily Unavailable',
  486: 'Busy Here',
  487: 'Request Terminated',
  500: 'Server Internal Error',
  503: 'Service Unavailable',
  580: 'Precondition Failure',
  603: 'Decline',
};

/** A SIP request or response (RFC 3261). */
export function sip(options: SipOptions): Uint8Array {
  const { method, status, callId, cseq = 1, fromTag = 'caller', toTag, cell } = options;
  const { from = 'sip:caller@ims.example', to = 'sip:callee@ims.example' } = options;
  const { requestUri = to, via = 'ue.ims.example', headers = {} } = options;
  const { branch = `${fromTag}.${cseq}.${method}` } = options;
  const body = options.sdp ? sdp(options.sdp) : '';
  const head = lines([
    status === undefined
      ? `${method} ${requestUri} SIP/2.0`
      : `SIP/2.0 ${status} ${REASON_PHRASES[status] ?? 'Unknown'}`,
    `Via: SIP/2.0/UDP ${via};branch=z9hG4bK${branch}`,
    status === undefined ? 'Max-Forwards: 70' : undefined,
    `From: <${from}>;tag=${fromTag}`,
    `To: <${to}>${toTag ? `;tag=${toTag}` : ''}`,
    `Call-ID: ${callId}`,
    `CSeq: ${cseq} ${method}`,
    cell && `P-Access-Network-Info: ${accessNetworkInfo(cell)}`,
    ...Object.entries(headers).map(([name, value]) => `${name}: ${value}`),
    body && 'Content-Type: application/sdp',
    `Content-Length: ${Buffer.byteLength(body)}`,
  ]);
  return new TextEncoder().encode(`${head}\r\n${body}`);
}

function lines(all: readonly (string | undefined)[]): string {
  return `${all.filter(Boolean).join('\r\n')}\r\n`;
}
