// One call, with something private in every place where a network puts it.
import { concat, pcap, rtcpCname, rtcpReceiverReport } from '@cellmos/simulator';
import * as scene from '../pipeline/scene.ts';
import { element, gtpControl, hex } from '../pipeline/wrappers.ts';

/** What a probe sends only under `--clear-identities`. */
export const HASHED = {
  callingNumber: '7700900123',
  calledUser: 'planted.callee',
  numberInReason: '7700900456',
};

const IMSI = '001019876543210';
const IMEI = '490154203237518';
const MSISDN = '447700900123';

/** GTP-C's form of a number: the two digits of each byte swapped, padded with F. */
const tbcd = (digits: string) =>
  hex(digits.padEnd(digits.length + (digits.length % 2), 'f').replace(/(.)(.)/g, '$2$1'));

/** What it never sends. */
export const WITHHELD = {
  callerName: 'Planted Caller',
  calleeName: 'Planted Callee',
  assertedName: 'Planted Asserted',
  assertedNumber: '7700900789',
  imsi: IMSI,
  imei: '49015420-323751',
  imsiInGtp: tbcd(IMSI),
  imeiInGtp: tbcd(IMEI),
  msisdnInGtp: tbcd(MSISDN),
  canonicalName: 'planted.cname',
  textMessage: 'planted short message',
  digitsInInfo: 'Signal=',
  speech: hex('c0ffee5ca1ab1e0ddba11fee'),
};

export const CALL_ID = 'planted-call';
export const DROP_CAUSE = 'cause=38';

/** `digits` are keyed twice: as RFC 4733 events, and in INFO. */
export function plantedCapture(digits: number[]): Uint8Array {
  const from = `tel:+44${HASHED.callingNumber}`;
  const to = `sip:${HASHED.calledUser}@ims.example`;
  const headers = {
    Contact: `<sip:${IMSI}@${scene.HANDSET}>;+sip.instance="<urn:gsma:imei:${WITHHELD.imei}-0>"`,
    'P-Asserted-Identity': `"${WITHHELD.assertedName}" <tel:+44${WITHHELD.assertedNumber}>`,
  };
  function message(ms: number, options: Parameters<typeof scene.sipText>[0], body?: string[]) {
    let text = Buffer.from(scene.sipText({ callId: CALL_ID, from, to, headers, ...options }))
      .toString()
      .replace('From: ', `From: "${WITHHELD.callerName}" `)
      .replace('To: ', `To: ${WITHHELD.calleeName} `);
    if (body) {
      const [type, content] = body;
      const lengthLine = `Content-Length: ${content!.length}`;
      text = text.replace('Content-Length: 0', `Content-Type: ${type}\r\n${lengthLine}`) + content;
    }
    const flow = options.status ? scene.back(scene.SIP_UP) : scene.SIP_UP;
    return scene.datagram(ms, flow, Buffer.from(text));
  }

  const speech = Uint8Array.from(scene.SPEECH);
  speech.set(WITHHELD.speech, 8);
  const uplink = scene.voice(500, { payload: speech });
  digits.forEach((digit, n) => {
    const press = uplink.slice(100 + 20 * n, 105 + 20 * n);
    const { timestamp } = press[0]!;
    press.forEach((packet, step) => {
      const ticks = 320 * (step + 1);
      const payload = Uint8Array.of(digit, step === 4 ? 0x8a : 0x0a, ticks >> 8, ticks);
      Object.assign(packet, { payloadType: 101, timestamp, payload, marker: step === 0 });
    });
  });

  const createSession = gtpControl(
    32,
    0,
    element(1, WITHHELD.imsiInGtp),
    element(76, WITHHELD.msisdnInGtp),
    element(75, WITHHELD.imeiInGtp),
    element(86, hex('10 00f110 00019b01')),
    element(87, hex('8a 00000011 c0000232')),
    element(79, hex('01 c6120001')),
  );
  const rtcp = concat([
    rtcpReceiverReport({ ssrc: scene.UP_SSRC, blocks: [] }),
    rtcpCname(scene.UP_SSRC, `${WITHHELD.canonicalName}@ims.example`),
  ]);
  const reason = `Q.850;${DROP_CAUSE};text="No bearer for +44${HASHED.numberInReason} or ${to}"`;
  const packets = [
    scene.datagram(-500, { ...scene.SIP_UP, src: '192.0.2.50', dstPort: 2123 }, createSession),
    message(-400, { method: 'REGISTER', callId: 'registration', from: `sip:${IMSI}@ims.example` }),
    message(-300, { method: 'MESSAGE', callId: 'text' }, ['text/plain', WITHHELD.textMessage]),
    message(0, { toTag: undefined, cell: { cellId: 105217 }, sdp: scene.offer() }),
    message(1000, { status: 200, sdp: scene.answer() }),
    ...scene.send(scene.UP, uplink),
    ...scene.send(scene.DOWN, scene.voice(500, { ssrc: scene.DOWN_SSRC, payload: speech })),
    scene.datagram(5000, { ...scene.UP, srcPort: 49121, dstPort: 10001 }, rtcp),
    ...digits.map((digit, n) =>
      message(7000 + 200 * n, { method: 'INFO', cseq: 2 + n }, [
        'application/dtmf-relay',
        `${WITHHELD.digitsInInfo}${digit}\r\nDuration=100\r\n`,
      ]),
    ),
    message(11_000, { method: 'BYE', cseq: 99, headers: { ...headers, Reason: reason } }),
  ];
  return pcap(packets.sort((a, b) => a.timeUs - b.timeUs));
}

/** The names of what was planted and is in these bytes: as it is, in hexadecimal, or as digits. */
export function plantedIn(bytes: Uint8Array | string): string[] {
  const haystack = Buffer.from(bytes);
  const text = haystack.toString('latin1').toLowerCase();
  // The IMSI and the MSISDN are searched for as digits under other names.
  const decoded: Record<string, string> = { imeiInGtp: IMEI };
  return Object.entries({ ...HASHED, ...WITHHELD })
    .filter(([name, planted]) => {
      const needle = Buffer.from(planted);
      const forms = [needle.toString('latin1'), needle.toString('hex'), decoded[name]];
      return forms.some((form) => form && text.includes(form.toLowerCase()));
    })
    .map(([name]) => name);
}
