// Places a summary among the calls and handsets that signalling has shown.
import { endpointKey, TunnelDirection } from '@cellmos/messages';
import type { Flow, MediaSummary, PayloadType } from '@cellmos/messages';
import type { Call } from '../calls/call.ts';
import type { MediaEndpoint } from '../calls/media-plan.ts';
import { accessByCodec, mobilityOf, partyOf, type Party } from '../calls/parties.ts';
import { otherSide } from '../calls/sip-step.ts';
import type { CallTracker } from '../calls/tracker.ts';
import { itineraryOf } from '../mobility/itinerary.ts';
import type { Whereabouts } from '../mobility/whereabouts.ts';
import type { Mobility, Side } from '../rows.ts';

/** One end of a stream that is a side of the call itself, and not a relay. */
export interface End {
  party: Party;
  /** The probe is on its first hop. */
  isDirect: boolean;
}

export interface Context {
  flow: Flow;
  call: Call | undefined;
  talker: Side | null;
  sender: End | undefined;
  receiver: End | undefined;
  mobility: Mobility;
  declared: PayloadType | undefined;
}

function inCall(
  summary: MediaSummary,
  flow: Flow,
  call: Call,
  srcKey: string,
  dstKey: string,
): Context {
  const { endpoints, parties, mobility } = call.view;
  const src = endpoints.get(srcKey);
  const dst = endpoints.get(dstKey);
  const talker = dst ? otherSide(dst.side) : (src?.side ?? null);

  // An end that no SDP names sends from another port of a known host, or else is behind NAT.
  const endOf = (
    endpoint: MediaEndpoint | undefined,
    address: string,
    side: Side,
  ): End | undefined => {
    const standIn =
      endpoint ??
      [...endpoints.values()].find((other) => other.side === side && other.address === address);
    const isOwn = standIn?.isOwn ?? true;
    return isOwn ? { party: parties[side], isDirect: standIn?.isDirect ?? false } : undefined;
  };
  // A stream known from reports alone shows no payload type, so the first is taken.
  const isUsed = ({ number }: PayloadType): boolean =>
    !summary.state || number === summary.payloadType;
  return {
    flow,
    call,
    talker,
    sender: talker ? endOf(src, flow.src, talker) : undefined,
    receiver: talker ? endOf(dst, flow.dst, otherSide(talker)) : undefined,
    mobility,
    declared: dst?.payloadTypes.find(isUsed) ?? src?.payloadTypes.find(isUsed),
  };
}

/** With no call, only GTP can show that an address is a handset. */
function outsideCalls(summary: MediaSummary, flow: Flow, gtp: Whereabouts): Context {
  const span = { fromUs: summary.startUs - 60_000_000, toUs: summary.endUs };
  const endOf = (address: string, port: number, direction: TunnelDirection): End | undefined => {
    const moves = gtp.movesOf(endpointKey(address, port), span);
    const visits = itineraryOf('caller', gtp.locationsOf(address, span), moves);
    if (visits.length === 0 && summary.tunnelDirection !== direction) return undefined;
    return { party: partyOf(null, visits, 'radio'), isDirect: false };
  };
  const sender = endOf(flow.src, flow.srcPort, TunnelDirection.UPLINK);
  const receiver = endOf(flow.dst, flow.dstPort, TunnelDirection.DOWNLINK);
  const assumed = partyOf(null, [], summary.tunnel ? 'radio' : accessByCodec(summary.codec));
  const mobility = mobilityOf([sender?.party ?? assumed, receiver?.party ?? assumed]);
  return { flow, call: undefined, talker: null, sender, receiver, mobility, declared: undefined };
}

export function contextOf(summary: MediaSummary, flow: Flow, tracker: CallTracker): Context {
  const srcKey = endpointKey(flow.src, flow.srcPort);
  const dstKey = endpointKey(flow.dst, flow.dstPort);
  const call = tracker.claimant(srcKey, dstKey, (summary.startUs + summary.endUs) / 2);
  return call
    ? inCall(summary, flow, call, srcKey, dstKey)
    : outsideCalls(summary, flow, tracker.whereabouts);
}

/** A side has moved to another base station, and the next header will say which cell that is. */
export function awaitsCell(
  { call, sender, receiver }: Context,
  untilUs: number,
  settledUs: number,
): boolean {
  if (!call || (call.view.endUs ?? Infinity) < settledUs) return false;
  return [sender, receiver].some((end) => {
    const visits = end?.party.visits ?? [];
    const last = visits.at(-1);
    return (
      last?.cell === null &&
      last.handover?.locatedBy === 'gtp-u' &&
      last.fromUs <= untilUs &&
      visits.some(({ cell }) => cell !== null)
    );
  });
}
