// Names a stream's codec: from its SDP, from its payload type, or from how it behaves.
import { Format } from '@cellmos/kernel';
import { CodecSource } from '@cellmos/messages';
import { STATIC_TYPES } from './static-types.ts';

export interface StreamCodec {
  /** Empty if it is unknown. */
  codec: string;
  codecSource: CodecSource;
  clockHz: number;
}

export interface DeclaredCodec extends StreamCodec {
  parameters: string;
  encrypted: boolean;
}

const FORMATS: Record<string, Format> = {
  G729: Format.G729,
  G723: Format.G723,
  PCMU: Format.Pcmu,
  PCMA: Format.Pcma,
  OPUS: Format.Opus,
};
const INFERRED = new Map<Format, [codec: string, clockHz: number]>([
  [Format.AmrWbEfficient, ['AMR-WB', 16000]],
  [Format.AmrWbOctet, ['AMR-WB', 16000]],
  [Format.AmrEfficient, ['AMR', 8000]],
  [Format.AmrOctet, ['AMR', 8000]],
  [Format.Evs, ['EVS', 16000]],
]);
const VOICE_CLOCKS_HZ = [8000, 16000, 32000, 48000];
/** Jitter blurs a clock measured over a short time; video's 90 kHz stays outside even so. */
const CLOCK_TOLERANCE = 1.42;
const MIN_CLOCK_SPAN_MS = 100;

export function staticCodec(payloadType: number): DeclaredCodec | undefined {
  const known = STATIC_TYPES.get(payloadType);
  if (!known) return undefined;
  const { codec, clockHz } = known;
  return {
    codec,
    clockHz,
    parameters: '',
    encrypted: false,
    codecSource: CodecSource.PAYLOAD_TYPE,
  };
}

export function formatOf({ codec, parameters, encrypted }: DeclaredCodec): Format {
  if (codec === 'TELEPHONE-EVENT') return Format.Event;
  if (codec === 'CN') return Format.ComfortNoise;
  if (encrypted) return Format.Opaque;
  const octetAligned = /octet-align\s*=\s*1/i.test(parameters);
  if (codec === 'AMR-WB') return octetAligned ? Format.AmrWbOctet : Format.AmrWbEfficient;
  if (codec === 'AMR') return octetAligned ? Format.AmrOctet : Format.AmrEfficient;
  if (codec === 'EVS')
    return /hf-only\s*=\s*1/i.test(parameters) ? Format.EvsHeaderFull : Format.Evs;
  return FORMATS[codec] ?? Format.Opaque;
}

/** Undefined if the timestamps do not run at the rate of any voice codec. */
export function inferCodec(
  format: Format,
  span: { ticks: number; ms: number },
): StreamCodec | undefined {
  const [codec, codecClockHz] = INFERRED.get(format) ?? ['', 0];
  const inferred = { codec, codecSource: CodecSource.INFERRED, clockHz: codecClockHz };
  // Only AMR's header is proof by itself: EVS is told by size alone.
  if (span.ms < MIN_CLOCK_SPAN_MS) return codec.startsWith('AMR') ? inferred : undefined;

  const error = (clockHz: number): number =>
    Math.abs(Math.log(((span.ticks / span.ms) * 1000) / clockHz));
  const clockHz = VOICE_CLOCKS_HZ.reduce((best, next) => (error(next) < error(best) ? next : best));
  if (!(error(clockHz) < Math.log(CLOCK_TOLERANCE))) return undefined;
  if (clockHz === codecClockHz) return inferred;
  if (clockHz === 48000) return { codec: 'OPUS', codecSource: CodecSource.INFERRED, clockHz };
  return { codec: '', codecSource: CodecSource.UNKNOWN, clockHz };
}
