import type { ProbeCounters } from '../counters.ts';

function some(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** What the packets were, as in "12 SIP messages, 300 TCP packets". */
export function describeContents(counters: ProbeCounters): string {
  const kinds: [number, string][] = [
    [counters.sipMessages, 'SIP message'],
    [counters.rtp, 'RTP packet'],
    [counters.rtcpPackets, 'RTCP packet'],
    [counters.gtpControlMessages, 'GTP-C message'],
    [counters.udp, 'UDP packet'],
    [counters.tcp, 'TCP packet'],
    [counters.sctp, 'SCTP packet'],
    [counters.encryptedEsp, 'encrypted ESP packet'],
    [counters.icmp, 'ICMP packet'],
    [counters.otherIp, 'other IP packet'],
    [counters.notIp + counters.unknownLinkType + counters.malformed, 'other frame'],
  ];
  const found = kinds.filter(([count]) => count > 0).map(([count, noun]) => some(count, noun));
  return found.length === 0 ? 'no packets' : found.join(', ');
}

/** What a user should know before trusting the figures. */
export function warningsOf(counters: ProbeCounters): string[] {
  const notes: [number, string, string][] = [
    [
      counters.unknownLinkType,
      'packet',
      `skipped: link type ${counters.lastUnknownLinkType} is not supported.`,
    ],
    [counters.malformed, 'malformed packet', 'skipped.'],
    [counters.malformedMessages, 'malformed message', 'skipped.'],
    [counters.hepRefused, 'HEP message', 'refused: the password was wrong.'],
    [counters.tooDeep, 'packet', 'skipped: nested too deeply.'],
    [
      counters.snapped,
      'packet',
      'cut short by the snap length: signalling and codec modes may be missing.',
    ],
    [
      counters.voicePacketsMissing > 0 ? counters.captureDrops : 0,
      'packet',
      'dropped by the capturing tool: some loss may not be real.',
    ],
    [counters.streamsRefused, 'packet', 'skipped: the table of streams was full.'],
    [counters.tableOverflows, 'dialog or connection', 'forgotten early: a table was full.'],
  ];
  const warnings = notes
    .filter(([count]) => count > 0)
    .map(([count, noun, fate]) => `${some(count, noun)} ${fate}`);
  if (counters.voiceStreams === 0) {
    warnings.push(`No voice stream was found. The capture holds ${describeContents(counters)}.`);
  }
  return warnings;
}
