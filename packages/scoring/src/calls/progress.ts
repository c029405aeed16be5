// How a call went: its outcome, its set-up time, and why it ended.
import type { Outcome } from '../rows.ts';
import { isSuccess, opensDialog, type SidedStep } from './sip-step.ts';

export interface Progress {
  outcome: Outcome;
  answerUs: number | null;
  endUs: number | null;
  setupMs: number | null;
  releaseCause: string | null;
  dropped: boolean;
}

const BUSY = [486, 600];
const UNANSWERED = [408, 480];
/** The answer of a user or of their subscription, where the network did its job. */
const REJECTED = [401, 402, 403, 404, 407, 410, 433, 484, 485, 603, 604, 607, 608];
/** The causes of a call that someone ended, by the Reason header's protocol (RFC 3326). */
const NORMAL_CAUSES: Record<string, number[]> = {
  'Q.850': [0, 16, 17, 18, 19, 21, 26, 31],
  SIP: [200, 486, 487, 600, 603],
  RELEASE_CAUSE: [1],
};

function isAbnormal(reason: string): boolean {
  const causes = reason.toUpperCase().matchAll(/([\w.]+)\s*;[^,]*?CAUSE\s*=\s*(\d+)/g);
  return [...causes].some(
    ([, protocol = '', cause]) => NORMAL_CAUSES[protocol]?.includes(Number(cause)) === false,
  );
}

/** In a dialog whose INVITE was missed, what could not happen unless it had been answered. */
function showsEstablished(step: SidedStep): boolean {
  const { method, status } = step.sip;
  if (method === 'INVITE') return status === 0 || isSuccess(step);
  return method === 'BYE' || method === 'REFER' || (method === 'UPDATE' && !step.sip.sdp);
}

function outcomeOf(status: number, rang: boolean): Outcome {
  if (BUSY.includes(status)) return 'busy';
  if (status === 487) return 'cancelled';
  if (rang && UNANSWERED.includes(status)) return 'no-answer';
  return status < 400 || REJECTED.includes(status) ? 'rejected' : 'failed';
}

/** `steps` are those of the caller's own leg, in order of time. */
export function progressOf(steps: SidedStep[]): Progress {
  const invites = steps.filter(opensDialog);
  const [invite] = invites;
  const responses = steps.filter(
    ({ sip }) =>
      sip.method === 'INVITE' &&
      sip.status > 100 &&
      invites.some((sent) => sent.sip.cseq === sip.cseq && sent.sip.fromTag === sip.fromTag),
  );
  // What counts is what reached the caller: a proxy may try elsewhere after a refusal.
  const delivered = responses.filter(({ flow }) => flow.dst === invite?.flow.src);
  const heard = delivered.length > 0 ? delivered : responses;
  const ringing = heard.find(({ sip }) => sip.status === 180);
  // Where the capture missed the answer, an ACK stands for it, given a BYE and no refusal.
  const acknowledges = ({ sip }: SidedStep): boolean =>
    sip.method === 'ACK' &&
    invite !== undefined &&
    sip.cseq === invites.at(-1)?.sip.cseq &&
    steps.some((step) => step.sip.method === 'BYE') &&
    !responses.some((step) => step.sip.status >= 300 && step.sip.cseq === sip.cseq);
  const answer = heard.find(isSuccess) ?? responses.find(isSuccess) ?? steps.find(acknowledges);
  const setUp = ringing ?? answer;
  const setupMs = invite && setUp ? (setUp.timeUs - invite.timeUs) / 1000 : null;

  // A challenge ends only its own attempt.
  const lastCseq = invites.at(-1)?.sip.cseq;
  const refusals = invite ? heard.filter(({ sip }) => sip.cseq === lastCseq) : steps;
  const refusal = refusals.findLast(({ sip }) => sip.method === 'INVITE' && sip.status >= 300);
  const bye = steps.find(({ sip }) => sip.method === 'BYE');
  const joinedLate = !invite && steps.some(showsEstablished);

  if (answer || joinedLate) {
    const reason = steps.find(({ sip }) => sip.method === 'BYE' && sip.reason !== '')?.sip.reason;
    return {
      outcome: 'answered',
      answerUs: answer?.timeUs ?? null,
      endUs: bye?.timeUs ?? null,
      setupMs,
      releaseCause: bye ? (reason ?? `BYE from the ${bye.sender}`) : null,
      dropped: reason !== undefined && isAbnormal(reason),
    };
  }
  const unanswered = (
    outcome: Outcome,
    endUs: number | null,
    releaseCause: string | null,
  ): Progress => ({ outcome, answerUs: null, endUs, setupMs, releaseCause, dropped: false });
  if (refusal) {
    const { status, statusText } = refusal.sip;
    const outcome = outcomeOf(status, ringing !== undefined);
    return unanswered(outcome, refusal.timeUs, `${status} ${statusText}`.trim());
  }
  const cancel = steps.find(({ sip }) => sip.method === 'CANCEL') ?? bye;
  return cancel
    ? unanswered('cancelled', cancel.timeUs, cancel.sip.reason || cancel.sip.method)
    : unanswered('in-progress', null, null);
}
