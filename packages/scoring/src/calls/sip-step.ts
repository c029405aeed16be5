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

function isSameFlow(a: Flow, b: Flow): boolean {
  return a.srcPort === b.srcPort && a.dstPort === b.dstPort && a.src === b.src && a.dst === b.dst;
}

/** A retransmission, or the same packet captured twice or by two probes. */
export function isCopy(a: SipStep, b: SipStep): boolean {
  return (
    a.sip.status === b.sip.status &&
    a.sip.cseq === b.sip.cseq &&
    a.sip.method === b.sip.method &&
    isSameFlow(a.flow, b.flow) &&
    a.sip.callId === b.sip.callId &&
    a.sip.fromTag === b.sip.fromTag &&
    a.sip.toTag === b.sip.toTag &&
    a.sip.access?.cell === b.sip.access?.cell &&
    a.sip.sdp?.audio[0]?.port === b.sip.sdp?.audio[0]?.port
  );
}

/** An equal text that is already kept, so that the new one can be collected. */
const kept = (text: string, earlier: string): string => (text === earlier ? earlier : text);

/** A call's messages mostly repeat each other, and ended calls are kept for minutes. */
export function shareParts(step: SipStep, earlier: SipStep[]): void {
  const { sip, flow } = step;
  const last = earlier.at(-1)?.sip;
  if (!last) return;
  sip.callId = kept(sip.callId, last.callId);
  sip.method = kept(sip.method, last.method);
  sip.fromUri = kept(sip.fromUri, last.fromUri);
  sip.fromTag = kept(sip.fromTag, last.fromTag);
  sip.toUri = kept(sip.toUri, last.toUri);
  sip.toTag = kept(sip.toTag, last.toTag);
  sip.icid = kept(sip.icid, last.icid);

  const onHop = earlier.findLast((other) => isSameFlow(other.flow, flow));
  if (!onHop) return;
  sip.flow = step.flow = onHop.flow;
  const { tunnel, access } = onHop.sip;
  if (sip.tunnel?.src === tunnel?.src && sip.tunnel?.dst === tunnel?.dst) sip.tunnel = tunnel;
  if (sip.access?.cell === access?.cell && sip.access?.type === access?.type) sip.access = access;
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
