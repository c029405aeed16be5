// The audio of a session description (RFC 8866). General parsers are too slow for every call.
import type { AudioLine, PayloadType, Sdp } from '@cellmos/messages';
import { STATIC_TYPES } from '../media/static-types.ts';
import { canonicalAddress } from './address.ts';
import { remembering } from './remembering.ts';
import { keepText } from './text.ts';

const MAX_AUDIO_LINES = 4;
const MAX_PAYLOAD_TYPES = 32;
const MAX_KNOWN_LISTS = 256;
const FORMAT_LINE = /^a=(?:rtpmap|fmtp):.*/gm;
const CONNECTION = /^c=IN +IP[46] +(\S+)/m;
const DIRECTION = /^a=(sendrecv|sendonly|recvonly|inactive)/m;
const MEDIA = /^m=audio +(\d{1,5})\S* +(\S+)([ \d]*)/;
const RTPMAP = /^a=rtpmap: *(\d+) +([^/\s]+)\/(\d{1,6})/gm;
const FMTP = /^a=fmtp: *(\d+) +([^\r\n]*)/gm;

/** `section` begins with a line of the numbers. */
function parsePayloadTypes(section: string): PayloadType[] {
  const numbers = section.slice(0, section.indexOf('\n'));
  const payloadTypes = (numbers.match(/\d{1,3}/g) ?? [])
    .slice(0, MAX_PAYLOAD_TYPES)
    .map((text): PayloadType => {
      const number = Number(text);
      const { codec = '', clockHz = 0 } = STATIC_TYPES.get(number) ?? {};
      return { $typeName: 'cellmos.v1.PayloadType', number, codec, clockHz, parameters: '' };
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
  return payloadTypes;
}

/** Most phones offer the same codecs in the same words, so their lists are shared. */
const knownTypes = remembering(MAX_KNOWN_LISTS, parsePayloadTypes);

function payloadTypesOf(numbers: string, section: string): PayloadType[] {
  return knownTypes(`${numbers}\n${section.match(FORMAT_LINE)?.join('\n') ?? ''}`);
}

function parseAudio(section: string, session: string): AudioLine | undefined {
  const [, port = '0', protocol = '', numbers = ''] = MEDIA.exec(section) ?? [];
  const connection = (CONNECTION.exec(section) ?? CONNECTION.exec(session))?.[1];
  if (Number(port) === 0 || connection === undefined) return undefined;
  const address = keepText(canonicalAddress(connection));
  const direction = (DIRECTION.exec(section) ?? DIRECTION.exec(session))?.[1] ?? 'sendrecv';
  return {
    $typeName: 'cellmos.v1.AudioLine',
    address,
    port: Number(port),
    onHold: direction !== 'sendrecv' || address === '0.0.0.0' || address === '::',
    encrypted: protocol.includes('SAVP'),
    payloadTypes: payloadTypesOf(numbers, section),
  };
}

export function parseSdp(text: string): Sdp {
  const sections = text.split(/\n(?=m=)/);
  const session = sections.shift() ?? '';
  const audio: AudioLine[] = [];
  for (const section of sections) {
    const line = parseAudio(section, session);
    if (line && audio.length < MAX_AUDIO_LINES) audio.push(line);
  }
  return { $typeName: 'cellmos.v1.Sdp', audio };
}
