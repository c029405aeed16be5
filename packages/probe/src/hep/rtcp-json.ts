// RTCP as heplify and rtpengine send it in HEP: JSON that holds the raw wire values.
import { signed24, type Rtcp } from '../rtcp/packet.ts';

const MAX_BLOCKS = 31;
const XR_VOIP_METRICS = 7;

function field(object: unknown, name: string): unknown {
  return typeof object === 'object' && object !== null ? Reflect.get(object, name) : undefined;
}

/** Some senders write a 32-bit word as a signed number. */
function word(object: unknown, name: string): number {
  const value = field(object, name);
  return typeof value === 'number' ? value >>> 0 : 0;
}

export function parseRtcpJson(text: string): Rtcp | undefined {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return undefined;
  }
  const sender = field(json, 'sender_information');
  const listed = field(json, 'report_blocks');
  const blocks: unknown[] = Array.isArray(listed) ? listed.slice(0, MAX_BLOCKS) : [];
  const xr = field(json, 'report_blocks_xr');
  // Despite its name, ntp_timestamp_usec is the NTP fraction.
  const lsr =
    ((word(sender, 'ntp_timestamp_sec') << 16) | (word(sender, 'ntp_timestamp_usec') >>> 16)) >>> 0;
  return {
    senders: lsr === 0 ? [] : [{ ssrc: word(json, 'ssrc'), lsr }],
    blocks: blocks.map((block) => ({
      ssrc: word(block, 'source_ssrc'),
      fractionLost: (word(block, 'fraction_lost') & 0xff) / 256,
      cumulativeLost: signed24(word(block, 'packets_lost')),
      highestSeq: word(block, 'highest_seq_no'),
      jitterTicks: word(block, 'ia_jitter'),
      lsr: word(block, 'lsr'),
      dlsr: word(block, 'dlsr'),
    })),
    metrics:
      word(xr, 'type') === XR_VOIP_METRICS
        ? [
            {
              ssrc: word(xr, 'id'),
              lossRate: (word(xr, 'fraction_lost') & 0xff) / 256,
              discardRate: (word(xr, 'fraction_discard') & 0xff) / 256,
            },
          ]
        : [],
  };
}
