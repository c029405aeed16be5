export { cached } from './cache.ts';
export {
  AMR_MODES_KBPS,
  bandOf,
  decode,
  decoderInput,
  encode,
  frameMsOf,
  frameSamplesOf,
} from './codecs.ts';
export type { Frame, SpeechCodec, SpeechCodecName } from './codecs.ts';
export { loadUtterances, SAMPLE_RATE_HZ } from './corpus.ts';
export type { Band, Half, Utterance } from './corpus.ts';
export { packetise, rtpPayload, type SpeechPacket } from './payloads.ts';
export { pesq, visqol } from './quality.ts';
export { CODEC_TOOLS, SPEECH_TOOLS } from './tools.ts';
