import type { CaptureCounters } from '@cellmos/kernel';

/** What the probe counts above the kernel. */
export interface MessageCounters {
  sipMessages: number;
  rtcpPackets: number;
  hepMessages: number;
  /** HEP messages with the wrong password. */
  hepRefused: number;
  gtpControlMessages: number;
  malformedMessages: number;
  /** Stretches of TCP or SCTP that were missing, or too long to hold. */
  transportGaps: number;
  voiceStreams: number;
  voicePacketsMissing: number;
  /** Windows of RTP that is not voice, such as video. */
  otherRtpWindows: number;
}

export interface ProbeCounters extends CaptureCounters, MessageCounters {
  /** Dialogs, connections and GTP-C sessions that were forgotten because their table was full. */
  tableOverflows: number;
}

export function newMessageCounters(): MessageCounters {
  return {
    sipMessages: 0,
    rtcpPackets: 0,
    hepMessages: 0,
    hepRefused: 0,
    gtpControlMessages: 0,
    malformedMessages: 0,
    transportGaps: 0,
    voiceStreams: 0,
    voicePacketsMissing: 0,
    otherRtpWindows: 0,
  };
}
