// Gives each packet of a stream its priority, from that packet and those before it.
import { greater, lesser } from '../extremes';
import { Format, FrameKind } from '../layout';
import { amrFrameBits } from '../rtp/amr';
import { kindOf, MARKER } from '../rtp/frame';
import { be16 } from '../wire';
import { AMR, readAmrFrame } from './amr';
import { AMR_WB, readAmrWbFrame } from './amr-wb';
import { codeGainDb, describeFrame, USUAL_TALKER_DB } from './features';
import { Codec, concealExcitation, LEAST_CORRECTION_DB, pushCorrection, setField } from './frame';
import { describeSamples, G711_LEAST_BYTES } from './g711';
import {
  concealG729Spectrum,
  G729,
  G729_FRAME_BYTES,
  G729_SID_BYTES,
  hasParity,
  readG729Frame,
  readG729Sid,
  resetG729,
} from './g729';
import { G711_MODEL } from './generated/models';
import {
  FrameField,
  MAX_PRIORITY,
  Method,
  ModelField,
  ONSET_PRIORITY,
  SPEECH_PRIORITY,
} from './layout';
import { modelField, rootPriority } from './network';
import { paperPriority } from './paper';
import { codecOf, Rater, RATER_BYTES, residualsOf } from './state';

/** After this many concealed frames, no predictor remembers the last real one. */
const MAX_CONCEALED_FRAMES: u32 = 6;
/** One doubtful payload is a bit error or a hiss. A second soon after is encryption. */
const DOUBT_STEP: u8 = 4;
const MAX_DOUBT: u8 = 24;
/** Without a pause's first SID, the decoder conceals speech where it should make comfort noise. */
const FIRST_SID_PRIORITY: f32 = 2;
const USUAL_LAG: f32 = 60;
const AMR_ENTRY_HAS_NEXT: u32 = 0x20;
const AMR_ENTRY_IS_GOOD: u32 = 0x01;

let method = Method.Fitted;
// The packet being rated: its frames, and the sum of their priorities or of their roots.
let frames = 0;
let total: f32 = 0;
/** Whether all the frames of the last packet were silence, by a test of their level alone. */
export let silent = false;

export function setMethod(chosen: Method): void {
  method = chosen;
}

function reset(rater: Rater, format: Format): void {
  memory.fill(changetype<usize>(rater), 0, RATER_BYTES);
  rater.codec = codecOf(format);
  rater.lag = USUAL_LAG;
  rater.talkerDb = USUAL_TALKER_DB;
  for (let age = 0; age < 4; age++) pushCorrection(rater, LEAST_CORRECTION_DB);
  if (format == Format.G729) resetG729(rater);
  beginSilence(rater);
}

function beginSilence(rater: Rater): void {
  rater.freshness = 1;
  rater.excitation = 1;
  rater.pitchGain = 0;
}

function addFrame(rater: Rater, codec: Codec, voiceActive: bool): void {
  const byPaper = method == Method.Paper;
  if (byPaper) total += paperPriority(rater, codec);
  describeFrame(rater, codec, voiceActive);
  if (!byPaper) total += rootPriority(codec.model);
  if (voiceActive && codeGainDb >= modelField(codec.model, ModelField.QuietDb)) silent = false;
  setField(FrameField.Order, <f32>codec.order);
  setField(FrameField.Subframes, <f32>codec.subframes);
  frames++;
}

function amrEntryAt(at: usize, position: u32): u32 {
  return (be16(at + (position >> 3)) >> (10 - (position & 7))) & 0x3f;
}

/** The payload is known to be of this format. RFC 4867 is drawn in rtp/amr.ts. */
function addAmr(rater: Rater, format: Format, at: usize, missing: u32): void {
  const wideband = format <= Format.AmrWbOctet;
  const octets = (format & 1) != 0;
  const codec = wideband ? AMR_WB : AMR;
  const entryBits: u32 = octets ? 8 : 6;
  const firstEntry: u32 = octets ? 8 : 4;
  let entries: u32 = 1;
  while (amrEntryAt(at, firstEntry + (entries - 1) * entryBits) & AMR_ENTRY_HAS_NEXT) entries++;
  for (let lost = min(missing * entries, MAX_CONCEALED_FRAMES); lost; lost--) {
    concealExcitation(rater, codec);
  }

  const sid: u32 = wideband ? 9 : 8;
  let position = firstEntry + entries * entryBits;
  for (let index: u32 = 0; index < entries; index++) {
    const entry = amrEntryAt(at, firstEntry + index * entryBits);
    const mode = (entry >> 1) & 0x0f;
    if (mode == sid) {
      beginSilence(rater);
      memory.fill(residualsOf(rater), 0, 32);
    } else if (mode > sid || !(entry & AMR_ENTRY_IS_GOOD)) {
      // The decoder will conceal this frame whether it arrives or not.
      if (rater.freshness < 1) concealExcitation(rater, codec);
    } else {
      let voiceActive = true;
      if (wideband) voiceActive = readAmrWbFrame(rater, mode, at, position);
      else readAmrFrame(rater, mode, at, position);
      addFrame(rater, codec, voiceActive);
    }
    const bits = <u32>amrFrameBits(wideband, mode);
    position += octets ? (bits + 7) & ~7 : bits;
  }
}

function weighDoubt(rater: Rater, plausible: bool): bool {
  if (!plausible) rater.doubt = min<u8>(rater.doubt + DOUBT_STEP, MAX_DOUBT);
  else if (rater.doubt) rater.doubt--;
  return rater.doubt <= DOUBT_STEP;
}

function addG729(rater: Rater, at: usize, bytes: u32, missing: u32): bool {
  const rest = bytes % G729_FRAME_BYTES;
  if (rest != 0 && rest != G729_SID_BYTES) return false;
  const perPacket = max<u32>(bytes / G729_FRAME_BYTES, 1);
  for (let lost = min(missing * perPacket, MAX_CONCEALED_FRAMES); lost; lost--) {
    concealG729Spectrum(rater);
    concealExcitation(rater, G729);
  }
  let plausible = true;
  for (const end = at + bytes - rest; at < end; at += G729_FRAME_BYTES) {
    if (!hasParity(at)) plausible = false;
    readG729Frame(rater, at);
    addFrame(rater, G729, true);
  }
  if (rest) {
    readG729Sid(rater, at);
    beginSilence(rater);
  }
  return weighDoubt(rater, plausible);
}

/** The priority of a payload from its content, or -1 if that cannot be read. */
function readPriority(rater: Rater, format: Format, at: usize, bytes: u32, missing: u32): f32 {
  const isG711 = format == Format.Pcmu || format == Format.Pcma;
  if (!isG711 && format > Format.AmrOctet && format != Format.G729) return -1;
  if (rater.codec != codecOf(format)) reset(rater, format);
  frames = 0;
  total = 0;
  silent = true;
  if (isG711) {
    if (bytes < G711_LEAST_BYTES) return -1;
    if (!weighDoubt(rater, describeSamples(rater, format == Format.Pcma, at, bytes))) return -1;
    silent = rater.levelDb < modelField(G711_MODEL, ModelField.QuietDb);
    total = rootPriority(G711_MODEL);
    frames = 1;
  } else if (format == Format.G729) {
    if (!addG729(rater, at, bytes, missing)) return -1;
  } else {
    addAmr(rater, format, at, missing);
  }
  const mean = greater(frames > 1 ? total / <f32>frames : total, 0);
  return lesser(method == Method.Paper && !isG711 ? mean : mean * mean, <f32>MAX_PRIORITY);
}

function priorityOfKind(frame: u32, isOnset: bool): f32 {
  const kind = kindOf(frame);
  silent = kind == FrameKind.Sid || kind == FrameKind.NoData;
  if (kind == FrameKind.Speech) return <f32>(isOnset ? ONSET_PRIORITY : SPEECH_PRIORITY);
  return silent ? 0 : <f32>MAX_PRIORITY;
}

/**
 * Rates a stream's newest packet, which follows `missing` that never came. `format` is one that
 * the whole payload is known to fit, or else `Opaque`.
 */
export function ratePacket(
  rater: Rater,
  format: Format,
  frame: u32,
  at: usize,
  bytes: u32,
  missing: u32,
): f32 {
  const kind = kindOf(frame);
  if (kind == FrameKind.Event) return priorityOfKind(frame, false);
  // Some senders set the marker on every packet.
  const isOnset = !rater.inTalkspurt || ((frame & MARKER) != 0 && !rater.hadMarker);
  let priority = readPriority(rater, format, at, bytes, missing);
  const endsTalkspurt = kind == FrameKind.Sid && rater.inTalkspurt;
  if (endsTalkspurt && priority == 0 && method == Method.Fitted) priority = FIRST_SID_PRIORITY;
  rater.fromBitstream = priority >= 0;
  rater.inTalkspurt = kind == FrameKind.Speech;
  rater.hadMarker = (frame & MARKER) != 0;
  return (rater.priority = priority >= 0 ? priority : priorityOfKind(frame, isOnset));
}

/** The predictors have moved past a packet that comes out of order, so it is rated as the newest. */
export function rateLatePacket(rater: Rater, frame: u32): f32 {
  const isLikeNewest = kindOf(frame) == FrameKind.Speech && rater.inTalkspurt;
  return isLikeNewest ? rater.priority : priorityOfKind(frame, (frame & MARKER) != 0);
}
