import type {
  Direction,
  Directions,
  LinkQuality,
  Quality,
  Signalling,
} from '@cellmos/api/contract';
import { formatPercent } from '../format/numbers.ts';
import { reading, type Reading, type Reason } from '../ui/missing.tsx';
import type { Metric } from './metrics.ts';

function reason(label: string, detail: string): Reason {
  return { label, detail };
}

export const REASONS = {
  noMedia: reason('No media', 'No RTP was seen.'),
  noMediaYet: reason(
    'No media so far',
    'The call has not been seen to end, and none of its RTP has been scored.',
  ),
  noRadio: reason('No radio link', 'No media on a mobile link.'),
  noUplink: reason('Not seen', 'No RTP from the handsets was seen.'),
  noRtcp: reason('No RTCP', 'No handset report covers it.'),
  noRoundTrip: reason('No RTCP pair', 'A round trip takes RTCP reports in both directions.'),
  silent: reason('Silent', 'Nothing got through while the other direction flowed.'),
  unscored: reason('Not scored', 'No speech, or a codec with no planning values.'),
  noPackets: reason('No packets', 'No packets entered the link.'),
  noJitter: reason('No timing', 'Too few packets, or a report without jitter.'),
  noTiming: reason('Nothing to replay', 'No speech packets with usable timing are stored.'),
  noDiscards: reason('Not reported', 'Plain RTCP does not say what the receiver discarded.'),
  noSip: reason('No SIP', 'No call signalling was seen.'),
  noAttempts: reason('No set-ups', 'No set-up with a known outcome.'),
  noEndings: reason('None ended', 'No answered call was seen to end.'),
  noAnswered: reason('None answered', 'No call was answered.'),
  notJudged: reason('Not judged', 'It takes some minutes of calls.'),
  loading: reason('…', 'Loading.'),
  noAnswer: reason('Unknown', 'It could not be loaded.'),
  noCell: reason('Unknown cell', 'No signalling named the cell.'),
  noIdentity: reason('Unknown', 'No signalling named this side.'),
  noTalker: reason('Unknown', 'No SDP says whose voice this is.'),
  noCodec: reason('Unknown', 'No SDP named the codec, and the packets do not show it.'),
  noSetup: reason('Not seen', 'Neither ringing nor an answer was captured.'),
  noGap: reason('Unknown', 'It takes an exactly located change, with speech either side.'),
};

/** Why one direction has no figures at all, if it has none. */
export function whyNoLink(links: Directions, direction: Direction): Reason | null {
  if (links[direction]) return null;
  if (!links.uplink && !links.downlink) return REASONS.noRadio;
  return direction === 'downlink' ? REASONS.noRtcp : REASONS.noUplink;
}

type Measured = Quality | LinkQuality;

/** Why a field of something that was seen is null. */
function whyNull(quality: Measured, field: keyof Quality): Reason {
  if ('silentMs' in quality && quality.silentMs > 0 && quality.mosNetwork === null) {
    return REASONS.silent;
  }
  if (field === 'lossPercent') return REASONS.noPackets;
  if (field === 'jitterMs') return REASONS.noJitter;
  if (field === 'discardPercent') return REASONS.noDiscards;
  return REASONS.unscored;
}

export function qualityReading(quality: Measured | null, { field, format }: Metric): Reading {
  return quality ? reading(quality[field], format, whyNull(quality, field)) : REASONS.noMedia;
}

export function linkReading(links: Directions, direction: Direction, metric: Metric): Reading {
  return whyNoLink(links, direction) ?? qualityReading(links[direction], metric);
}

export function signallingReading(
  of: Signalling & { calls: number },
  field: 'setupSuccessPercent' | 'dropPercent',
): Reading {
  const why = field === 'dropPercent' ? REASONS.noEndings : REASONS.noAttempts;
  return reading(of[field], formatPercent, of.calls > 0 ? why : REASONS.noSip);
}
