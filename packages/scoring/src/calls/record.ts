import type { CallRecord, CallSide, Fault, LadderStep } from '../rows.ts';
import type { Call } from './call.ts';
import type { Party } from './parties.ts';
import { isSuccess, type SipStep } from './sip-step.ts';

function sideOf({ access, visits, mobility }: Party, identity: string | undefined): CallSide {
  return {
    identity: identity || null,
    access,
    accessAssumed: visits.length === 0 || access === 'radio',
    mobility,
    cells: visits.map(({ cell }) => cell).filter((cell) => cell !== null),
  };
}

function ladderStepOf({ timeUs, sip, flow }: SipStep): LadderStep {
  return {
    timeUs,
    src: flow.src,
    srcPort: flow.srcPort,
    dst: flow.dst,
    dstPort: flow.dstPort,
    callId: sip.callId,
    label: sip.status === 0 ? sip.method : `${sip.status} ${sip.statusText}`.trim(),
    method: sip.method,
    hasSdp: sip.sdp !== undefined,
    cell: sip.access?.cell || null,
  };
}

function faultsOf({ view, silentLegs }: Call): Fault[] {
  const answers = view.steps.filter((step) => step.sip.method === 'INVITE' && isSuccess(step));
  const isSilent = answers.length > 0 && answers.every(({ sip }) => silentLegs.has(sip.callId));
  const faults: Fault[] = isSilent ? ['no-audio'] : [];
  if (view.dropped) faults.push('dropped');
  return faults;
}

export function recordOf(call: Call): CallRecord {
  const { callId, steps, parties, outcome, answerUs, endUs, setupMs, releaseCause, mobility } =
    call.view;
  // In a request from the caller, and in the responses to it, From is the caller.
  const naming = steps.find(
    ({ sip, sender }) => sip.callId === callId && (sender === 'caller') === (sip.status === 0),
  );
  const legs = [callId];
  for (const { sip } of steps) if (!legs.includes(sip.callId)) legs.push(sip.callId);
  return {
    callKey: call.key,
    revision: call.revision,
    callId,
    legs,
    startUs: call.startUs,
    answerUs,
    endUs,
    lastEventUs: call.lastEventUs,
    outcome,
    setupMs,
    releaseCause,
    mobility,
    caller: sideOf(parties.caller, naming?.sip.fromUri),
    callee: sideOf(parties.callee, naming?.sip.toUri),
    handovers: parties.caller.visits
      .concat(parties.callee.visits)
      .map(({ handover }) => handover)
      .filter((handover) => handover !== null)
      .sort((a, b) => a.atUs - b.atUs),
    faults: faultsOf(call),
    ladder: steps.map(ladderStepOf),
  };
}
