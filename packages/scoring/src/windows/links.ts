// Charges each segment of a stream to the radio link that it crossed.
import { ProbePosition, TunnelDirection, type MediaSummary } from '@cellmos/messages';
import { visitAt } from '../mobility/itinerary.ts';
import type { Direction, LinkWindow, Mobility, Score } from '../rows.ts';
import type { Context, End } from './context.ts';
import { silentSegment, type Segment } from './segments.ts';

export interface Segments {
  before: Segment | undefined;
  beyond: Segment | undefined;
  /** Nothing comes back from the receiver. */
  isOneWay: boolean;
}

type Scorer = (segment: Segment, mobility: Mobility) => Score | null;

/** The far side of a mobile call is no access of ours, and would only dilute the averages. */
function isOurs({ party }: End, { call }: Context): boolean {
  if (party.visits.length > 0 || !call) return true;
  const { caller, callee } = call.view.parties;
  return caller.visits.length + callee.visits.length === 0;
}

/**
 * Which way a tunnel goes. Between two handsets, the one that the probe saw first is the sender's.
 * Failing all else, a handset sends its SIP and its media from one address, and a network does not.
 */
function directionOf(
  { tunnel, tunnelDirection }: MediaSummary,
  { sender, receiver }: Context,
): TunnelDirection {
  if (!tunnel || tunnelDirection !== TunnelDirection.UNSPECIFIED) return tunnelDirection;
  if (sender?.party.visits.length) return TunnelDirection.UPLINK;
  if (receiver?.party.visits.length) return TunnelDirection.DOWNLINK;
  if (Boolean(sender?.isDirect) === Boolean(receiver?.isDirect)) return TunnelDirection.UNSPECIFIED;
  return sender?.isDirect ? TunnelDirection.UPLINK : TunnelDirection.DOWNLINK;
}

function linkOf(
  end: End,
  direction: Direction,
  segment: Segment,
  tunnelEnd: string | undefined,
  score: Scorer,
): LinkWindow {
  const { side, visits, access, mobility } = end.party;
  const { fromUs, toUs } = segment;
  const change = visits.findLast(
    (visit) => visit.isPlaced && visit.fromUs >= fromUs && visit.fromUs <= toUs,
  );
  // A window that begins with a change belongs to the new cell, however short it is.
  const beginsWithChange = change?.handover?.locatedBy === 'gtp-u' && segment.source === 'rtp';
  const visit = beginsWithChange ? change : visitAt(visits, (fromUs + toUs) / 2);
  return {
    direction,
    side,
    cell: visit?.cell ?? null,
    baseStation: visit?.baseStation ?? tunnelEnd ?? null,
    access: visit?.access ?? access,
    mobility,
    handover: change?.handover ? { from: change.handover.from, to: change.handover.to } : null,
    source: segment.source,
    silent: segment.silent,
    expected: segment.expected,
    lost: segment.lost,
    discarded: segment.discarded,
    speechMs: segment.speechMs,
    jitterMs: segment.jitterMs,
    legRttMs: segment.legRttMs,
    score: score(segment, mobility),
  };
}

/**
 * In the core, the sender's uplink lies before the probe and the receiver's downlink beyond it. On
 * a handset, its downlink lies before the probe and its uplink beyond.
 */
export function linksOf(
  summary: MediaSummary,
  context: Context,
  segments: Segments,
  score: Scorer,
): LinkWindow[] {
  const { sender, receiver } = context;
  const { tunnel } = summary;
  const silence = segments.isOneWay ? silentSegment(summary) : undefined;
  const links: LinkWindow[] = [];
  const charge = (
    end: End | undefined,
    direction: Direction,
    segment: Segment | undefined,
    tunnelEnd?: string,
  ): void => {
    if (end && segment && isOurs(end, context))
      links.push(linkOf(end, direction, segment, tunnelEnd, score));
  };

  if (summary.position === ProbePosition.HANDSET) {
    if (receiver?.isDirect) charge(receiver, 'downlink', segments.before);
    if (sender?.isDirect) charge(sender, 'uplink', segments.beyond);
    if (sender?.isDirect) charge(sender, 'downlink', silence);
    return links;
  }
  const direction = directionOf(summary, context);
  // A side at the gateway's end of the tunnel has no radio, unless it is a handset of its own.
  const radioSender =
    direction !== TunnelDirection.DOWNLINK || sender?.party.visits.length ? sender : undefined;
  const radioReceiver =
    direction !== TunnelDirection.UPLINK || receiver?.party.visits.length ? receiver : undefined;
  const senderStation = direction === TunnelDirection.UPLINK ? tunnel?.src : undefined;
  const receiverStation = direction === TunnelDirection.DOWNLINK ? tunnel?.dst : undefined;
  charge(radioSender, 'uplink', segments.before, senderStation);
  charge(radioReceiver, 'downlink', segments.beyond, receiverStation);
  charge(radioReceiver, 'uplink', silence, receiverStation);
  return links;
}
