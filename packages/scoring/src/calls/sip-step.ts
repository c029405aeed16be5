import type { Flow, SipMessage } from '@cellmos/messages';
import type { Side } from '../rows.ts';

/** One SIP message at one hop. */
export interface SipStep {
  timeUs: number;
  sip: SipMessage;
  flow: Flow;
}

export interface SidedStep extends SipStep {
  sender: Side;
}

export function otherSide(side: Side): Side {
  return side === 'caller' ? 'callee' : 'caller';
}

export function opensDialog({ sip }: SipStep): boolean {
  return sip.method === 'INVITE' && sip.status === 0 && sip.toTag === '';
}

export function isSuccess({ sip }: SipStep): boolean {
  return sip.status >= 200 && sip.status < 300;
}

/** A retransmission, or the same packet captured twice or by two probes. */
export function isCopy(a: SipStep, b: SipStep): boolean {
  return (
    a.sip.status === b.sip.status &&
    a.sip.cseq === b.sip.cseq &&
    a.sip.method === b.sip.method &&
    a.flow.srcPort === b.flow.srcPort &&
    a.flow.dstPort === b.flow.dstPort &&
    a.flow.src === b.flow.src &&
    a.flow.dst === b.flow.dst &&
    a.sip.callId === b.sip.callId &&
    a.sip.fromTag === b.sip.fromTag &&
    a.sip.toTag === b.sip.toTag &&
    a.sip.access?.cell === b.sip.access?.cell &&
    a.sip.sdp?.audio[0]?.port === b.sip.sdp?.audio[0]?.port
  );
}

/**
 * Says who sent each message. A request comes from the party in its From, and a response goes to
 * it. In a leg whose INVITE was missed, the first From stands for the caller.
 */
export function withSenders(steps: SipStep[]): SidedStep[] {
  const opening = steps.filter(opensDialog);
  let leg: SipMessage | undefined;
  return steps.map(({ timeUs, sip, flow }) => {
    const isOfLeg = (step: SipStep): boolean => step.sip.callId === sip.callId;
    if (leg?.callId !== sip.callId)
      leg = (opening.find(isOfLeg) ?? steps.find(isOfLeg))?.sip ?? sip;
    const asker =
      (sip.fromTag || sip.fromUri) === (leg.fromTag || leg.fromUri) ? 'caller' : 'callee';
    return { timeUs, sip, flow, sender: sip.status === 0 ? asker : otherSide(asker) };
  });
}
