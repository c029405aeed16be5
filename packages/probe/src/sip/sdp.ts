// The audio of a session description (RFC 8866). General parsers are too slow for every call.
import { AudioLineSchema, create, PayloadTypeSchema, SdpSchema } from '@cellmos/messages';
import type { AudioLine, Sdp } from '@cellmos/messages';
import { STATIC_TYPES } from '../media/static-types.ts';
import { canonicalAddress } from './address.ts';
import { keepText } from './text.ts';

const MAX_AUDIO_LINES = 4;
const MAX_PAYLOAD_TYPES = 32;
const CONNECTION = /^c=IN +IP[46] +(\S+)/m;
const DIRECTION = /^a=(sendrecv|sendonly|recvonly|inactive)/m;
const MEDIA = /^m=audio +(\d{1,5})\S* +(\S+)([ \d]*)/;
const RTPMAP = /^a=rtpmap: *(\d+) +([^/\s]+)\/(\d{1,6})/gm;
const FMTP = /^a=fmtp: *(\d+) +([^\r\n]*)/gm;

function parseAudio(section: string, session: string): AudioLine[] {
  const [, port = '0', protocol = '', numbers = ''] = MEDIA.exec(section) ?? [];
  const connection = (CONNECTION.exec(section) ?? CONNECTION.exec(session))?.[1];
  if (Number(port) === 0 || connection === undefined) return [];

  const payloadTypes = (numbers.match(/\d{1,3}/g) ?? []).slice(0, MAX_PAYLOAD_TYPES).map((text) => {
    const number = Number(text);
    return create(PayloadTypeSchema, { number, ...STATIC_TYPES.get(number) });
  });
  for (const [, number, codec = '', clockHz] of section.matchAll(RTPMAP)) {
    const type = payloadTypes.find((listed) => listed.number === Number(number));
    // A static type keeps its meaning: G.722's clock is often given wrongly as 16 kHz.
    if (!type || type.codec) continue;
    type.codec = keepText(codec.toUpperCase());
    type.clockHz = Number(clockHz);
  }
  for (const [, number, parameters = ''] of section.matchAll(FMTP)) {
    const type = payloadTypes.find((listed) => listed.number === Number(number));
    if (type) type.parameters = keepText(parameters);
  }

  const address = keepText(canonicalAddress(connection));
  const direction = (DIRECTION.exec(section) ?? DIRECTION.exec(session))?.[1] ?? 'sendrecv';
  return [
    create(AudioLineSchema, {
      address,
      port: Number(port),
      onHold: direction !== 'sendrecv' || address === '0.0.0.0' || address === '::',
      encrypted: protocol.includes('SAVP'),
      payloadTypes,
    }),
  ];
}

export function parseSdp(text: string): Sdp {
  const [session = '', ...sections] = text.split(/\n(?=m=)/);
  const audio = sections.flatMap((section) => parseAudio(section, session));
  return create(SdpSchema, { audio: audio.slice(0, MAX_AUDIO_LINES) });
}
