import { endpointKey, handsetKey, type CallEvent } from '@cellmos/messages';
import { Whereabouts } from '../mobility/whereabouts.ts';
import type { CallRecord } from '../rows.ts';
import { Call } from './call.ts';
import { recordOf } from './record.ts';
import { isCopy, opensDialog, type SipStep } from './sip-step.ts';
import { CallTable } from './table.ts';

/** Probes' clocks may differ by this much. */
const SKEW_US = 10_000_000;
/** A call's media, and the reports about it, may go on this long after its end. */
const AFTERMATH_US = 40_000_000;
/** After a refusal, the same caller may try again within the same call for this long (Timer B). */
const RETRY_US = 32_000_000;
/** A back-to-back agent sends an INVITE on within this time. */
const RELAY_US = 1_000_000;

const byCallId = (callId: string): string => `call ${callId}`;
const byIcid = (icid: string): string => `icid ${icid}`;
const byHandset = (key: string): string => `handset ${key}`;
const byInvited = (host: string, uri: string): string =>
  `invited ${host} ${/^\w+:\+?([^@;]*)/.exec(uri)?.[1] ?? uri}`;

/** How far a time is from a call, or Infinity if it cannot belong to it. */
function distanceUs(call: Call, timeUs: number): number {
  if (timeUs < call.startUs)
    return call.startUs - timeUs <= SKEW_US ? call.startUs - timeUs : Infinity;
  const afterUs = timeUs - (call.view.endUs ?? Infinity);
  return afterUs <= AFTERMATH_US ? Math.max(afterUs, 0) : Infinity;
}

/** Phones reuse Call-IDs, so an INVITE after the end is another call; unless it is a second try. */
function beginsAnother(call: Call, step: SipStep): boolean {
  if (!opensDialog(step)) return false;
  if (step.timeUs < call.startUs - RETRY_US) return call.steps.some(opensDialog);
  const { endUs, outcome, callId } = call.view;
  if (endUs === null || step.timeUs <= endUs || step.sip.callId !== callId) return false;
  if (outcome === 'answered') return true;
  const sameCaller = call.steps.some(({ sip }) => sip.fromTag === step.sip.fromTag);
  return (
    !sameCaller ||
    (step.timeUs - endUs > RETRY_US && !call.steps.some((known) => isCopy(known, step)))
  );
}

/** A stray message of a dialog that began before the capture says nothing about any call. */
function isWorthListing({ steps, lastMediaUs, view }: Call): boolean {
  const tells = ({ sip }: SipStep): boolean =>
    (sip.method === 'INVITE' && sip.status === 0) || sip.access !== undefined;
  return lastMediaUs !== undefined || view.dropped || steps.some(tells);
}

/** Sorts call events into calls, and finds the call that media belongs to. */
export class CallTracker {
  readonly whereabouts = new Whereabouts();
  readonly table = new CallTable();
  private readonly unpublished = new Set<Call>();

  event({ timeUs, detail, probeId }: CallEvent): void {
    switch (detail.case) {
      case 'sip':
        if (detail.value.flow) this.sip({ timeUs, sip: detail.value, flow: detail.value.flow });
        return;
      case 'tunnelChange':
        return this.touch(
          this.whereabouts.tunnelChange(detail.value, timeUs, probeId) ?? '',
          timeUs,
        );
      case 'location':
        this.whereabouts.location(detail.value, timeUs);
        return this.touch(byHandset(detail.value.handset), timeUs);
      case 'noMedia':
        this.withCallId(detail.value.callId, timeUs)?.silentLegs.add(detail.value.callId);
        return this.touch(byCallId(detail.value.callId), timeUs);
    }
  }

  /** The call nearest in time that names both ends of a flow, or failing that, one of them. */
  claimant(srcKey: string, dstKey: string, timeUs: number): Call | undefined {
    const atSrc = this.table.named(srcKey);
    const atDst = this.table.named(dstKey);
    const only =
      atSrc.length === 1 && atDst.length === 1 && atSrc[0] === atDst[0] ? atSrc[0] : undefined;
    if (only && distanceUs(only, timeUs) < Infinity) return only;
    let best: Call | undefined;
    let bestCost = Infinity;
    // A server's port may serve every call, so the search begins at the end with fewer.
    for (const calls of atSrc.length <= atDst.length ? [atSrc, atDst] : [atDst, atSrc]) {
      for (const call of calls) {
        const namesBoth = call.names.has(calls === atSrc ? dstKey : srcKey);
        const cost = distanceUs(call, timeUs) + (namesBoth ? 0 : SKEW_US);
        const isBetter =
          cost < bestCost || (cost === bestCost && call.startUs >= (best?.startUs ?? Infinity));
        if (!isBetter) continue;
        best = call;
        bestCost = cost;
      }
      if (bestCost === 0) break;
    }
    return best;
  }

  sawMedia(call: Call, timeUs: number): void {
    if (call.lastMediaUs === undefined && !isWorthListing(call)) this.unpublished.add(call);
    call.lastMediaUs = Math.max(call.lastMediaUs ?? 0, timeUs);
  }

  /** The records that have changed, of calls that began before `settledUs`. */
  *changes(settledUs: number): Generator<CallRecord> {
    for (const call of this.unpublished) {
      if (call.startUs > settledUs) continue;
      this.unpublished.delete(call);
      if (isWorthListing(call)) yield recordOf(call);
    }
  }

  expire(nowUs: number): void {
    this.table.expire(nowUs);
    this.whereabouts.expire(nowUs);
  }

  private touch(name: string, timeUs: number): void {
    for (const call of this.table.named(name)) {
      if (distanceUs(call, timeUs) > SKEW_US) continue;
      call.changed(timeUs);
      this.unpublished.add(call);
    }
  }

  private withCallId(callId: string, timeUs: number): Call | undefined {
    const calls = this.table.named(byCallId(callId));
    return calls.findLast(({ startUs }) => startUs <= timeUs) ?? calls[0];
  }

  /** The call of which a new Call-ID is another leg. */
  private parentOf(step: SipStep): Call | undefined {
    const { timeUs, sip, flow } = step;
    const linked =
      sip.icid &&
      this.table
        .named(byIcid(sip.icid))
        .find(
          (call) => distanceUs(call, timeUs) < SKEW_US && timeUs <= (call.view.endUs ?? Infinity),
        );
    if (linked) return linked;
    if (!opensDialog(step)) return undefined;
    // With no icid: the one INVITE for the same user that this host has just received.
    const received = this.table
      .named(byInvited(flow.src, sip.toUri))
      .filter(({ startUs }) => timeUs >= startUs && timeUs - startUs < RELAY_US);
    return received.length === 1 && received[0]?.view.outcome === 'in-progress'
      ? received[0]
      : undefined;
  }

  private sip(step: SipStep): void {
    const { timeUs, sip, flow } = step;
    const known = this.withCallId(sip.callId, timeUs);
    const call =
      known && !beginsAnother(known, step)
        ? known
        : (!known && this.parentOf(step)) || new Call(step, this.whereabouts);
    if (!call.add(step)) return;
    this.unpublished.add(call);
    if (call !== known) this.table.list(call, byCallId(sip.callId));
    if (sip.icid) this.table.list(call, byIcid(sip.icid));
    if (opensDialog(step) && flow.src !== flow.dst)
      this.table.list(call, byInvited(flow.dst, sip.toUri));
    for (const { address, port } of sip.sdp?.audio ?? []) {
      this.table.list(call, endpointKey(address, port));
      if (address === flow.src || sip.access) this.table.list(call, byHandset(handsetKey(address)));
    }
  }
}
