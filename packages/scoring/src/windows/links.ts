// Charges each segment of a stream to the radio link that it crossed.
import { ProbePosition, type MediaSummary } from '@cellmos/messages';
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
  // Between two handsets, the tunnel that the probe saw first is the sender's.
  const receiverStation = sender?.party.visits.length ? undefined : tunnel?.dst;
  charge(sender, 'uplink', segments.before, tunnel?.src);
  charge(receiver, 'downlink', segments.beyond, receiverStation);
  charge(receiver, 'uplink', silence, receiverStation);
  return links;
}
