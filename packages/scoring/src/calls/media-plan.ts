// What a call's session descriptions say: whose address is whose, and when media was paused.
import { endpointKey, type AudioLine, type PayloadType } from '@cellmos/messages';
import type { Side } from '../rows.ts';
import type { SidedStep } from './sip-step.ts';

export interface MediaEndpoint {
  side: Side;
  /** It is the side's own address, and not that of a relay which stands in for it. */
  isOwn: boolean;
  /** The side's SIP came from this address too, so the probe is on its first hop. */
  isDirect: boolean;
  address: string;
  payloadTypes: PayloadType[];
}

export interface Pause {
  fromUs: number;
  toUs: number;
}

export interface MediaPlan {
  endpoints: Map<string, MediaEndpoint>;
  /** Holds, and the moments when media was sent elsewhere. */
  pauses: Pause[];
}

function isDirect({ sip, flow }: SidedStep): boolean {
  return sip.sdp?.audio.some((line) => line.address === flow.src) ?? false;
}

function isSameMessage({ sip: a }: SidedStep, { sip: b }: SidedStep): boolean {
  return (
    a.callId === b.callId &&
    a.cseq === b.cseq &&
    a.method === b.method &&
    a.status === b.status &&
    a.fromTag === b.fromTag &&
    a.toTag === b.toTag
  );
}

/**
 * Each message at the hop nearest its author, since later hops may have rewritten it: where its
 * sender had not received it first, or else where it was seen first.
 */
function ownDescriptions(described: SidedStep[]): SidedStep[] {
  const nearest = described.filter((step) => {
    const hops = described.filter(
      (other) => other.sender === step.sender && isSameMessage(other, step),
    );
    const head = hops.find((hop) => !hops.some(({ flow }) => flow.dst === hop.flow.src));
    return step === (head ?? hops[0]);
  });
  // A side's other legs describe the agent that joins them.
  return nearest.filter(
    ({ sip, sender }) =>
      sip.callId === nearest.find((first) => first.sender === sender)?.sip.callId,
  );
}

function isRefused({ sip: offer }: SidedStep, steps: SidedStep[]): boolean {
  return steps.some(
    ({ sip }) =>
      sip.status >= 300 &&
      sip.cseq === offer.cseq &&
      sip.method === offer.method &&
      sip.fromTag === offer.fromTag &&
      sip.callId === offer.callId,
  );
}

function pausesOf(own: SidedStep[]): Pause[] {
  const pauses: Pause[] = [];
  const latest: Record<Side, AudioLine | undefined> = { caller: undefined, callee: undefined };
  let hold: Pause | undefined;
  for (const { timeUs, sip, sender } of own) {
    const before = latest[sender];
    const line = sip.sdp?.audio[0];
    latest[sender] = line;
    // An answer agrees with its offer, so the last description says how things stand.
    const onHold = line?.onHold ?? true;
    if (onHold && !hold) {
      pauses.push((hold = { fromUs: timeUs, toUs: Infinity }));
    } else if (!onHold && hold) {
      hold.toUs = timeUs;
      hold = undefined;
    } else if (
      !onHold &&
      before &&
      (before.address !== line?.address || before.port !== line.port)
    ) {
      pauses.push({ fromUs: timeUs, toUs: timeUs });
    }
  }
  return pauses;
}

/** A later description may drop payload types that earlier packets still use. */
function withEarlier(later: PayloadType[], earlier: PayloadType[]): PayloadType[] {
  return later.concat(earlier.filter((old) => !later.some(({ number }) => number === old.number)));
}

export function mediaPlanOf(steps: SidedStep[]): MediaPlan {
  const described = steps.filter(({ sip }) => sip.sdp);
  const own = ownDescriptions(described);
  const endpoints = new Map<string, MediaEndpoint>();
  for (const step of described) {
    const isOwn = own.includes(step);
    for (const { address, port, payloadTypes } of step.sip.sdp?.audio ?? []) {
      const key = endpointKey(address, port);
      const known = endpoints.get(key);
      if (known?.isOwn && !isOwn) continue;
      endpoints.set(key, {
        side: step.sender,
        isOwn,
        isDirect: isDirect(step),
        address,
        payloadTypes: known ? withEarlier(payloadTypes, known.payloadTypes) : payloadTypes,
      });
    }
  }
  return { endpoints, pauses: pausesOf(own.filter((step) => !isRefused(step, steps))) };
}
