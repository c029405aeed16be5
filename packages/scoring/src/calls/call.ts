import type { Whereabouts } from '../mobility/whereabouts.ts';
import type { Mobility, Side } from '../rows.ts';
import { mediaPlanOf, type MediaPlan } from './media-plan.ts';
import { mobilityOf, partiesOf, type Party } from './parties.ts';
import { progressOf, type Progress } from './progress.ts';
import {
  isCopy,
  opensDialog,
  shareParts,
  withSenders,
  type SidedStep,
  type SipStep,
} from './sip-step.ts';

/** Beyond this, a call keeps its first messages and its latest. */
const MAX_STEPS = 400;
/** GTP events this close to a call's ends still belong to it. */
const MARGIN_US = 1_000_000;

/** All that follows from a call's events. It does not depend on the order in which they came. */
export interface CallView extends Progress, MediaPlan {
  callId: string;
  steps: SidedStep[];
  parties: Record<Side, Party>;
  mobility: Mobility;
}

/** FNV-1a, twice over, so that two calls of one millisecond do not share a key. */
function digest(text: string): string {
  let forward = 0x811c9dc5;
  let backward = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) {
    forward = Math.imul(forward ^ text.charCodeAt(at), 0x01000193);
    backward = Math.imul(backward ^ text.charCodeAt(text.length - 1 - at), 0x01000193);
  }
  return ((forward >>> 0) * 0x100000 + (backward >>> 12)).toString(36);
}

/** The events of one call, over all its legs and hops. */
export class Call {
  readonly key: string;
  readonly steps: SipStep[] = [];
  /** The legs that a probe found to have no media. */
  readonly silentLegs = new Set<string>();
  /** The names under which the table of calls lists it. */
  readonly names = new Set<string>();
  startUs: number;
  lastEventUs: number;
  /** The end of the last window that this consumer scored for it. */
  lastMediaUs: number | undefined;
  revision = 0;
  private cached: CallView | undefined;

  constructor(
    first: SipStep,
    private readonly whereabouts: Whereabouts,
  ) {
    this.key = `${Math.floor(first.timeUs / 1000).toString(36)}-${digest(first.sip.callId)}`;
    this.startUs = this.lastEventUs = first.timeUs;
  }

  get view(): CallView {
    return (this.cached ??= this.derive());
  }

  /** Returns false for a copy of a message that it has. */
  add(step: SipStep): boolean {
    if (this.steps.some((known) => isCopy(known, step))) return false;
    shareParts(step, this.steps);
    if (this.steps.length === MAX_STEPS) this.steps.splice(MAX_STEPS / 2, 1);
    this.steps.splice(this.steps.findLastIndex(({ timeUs }) => timeUs <= step.timeUs) + 1, 0, step);
    this.startUs = Math.min(this.startUs, step.timeUs);
    this.changed(step.timeUs);
    return true;
  }

  changed(timeUs: number): void {
    this.lastEventUs = Math.max(this.lastEventUs, timeUs);
    this.revision++;
    this.cached = undefined;
  }

  private derive(): CallView {
    const steps = withSenders(this.steps);
    const callId = (steps.find(opensDialog) ?? steps[0])?.sip.callId ?? '';
    const { outcome, answerUs, endUs, setupMs, releaseCause, dropped } = progressOf(
      steps.filter(({ sip }) => sip.callId === callId),
    );
    const plan = mediaPlanOf(steps);
    const span = { fromUs: this.startUs - MARGIN_US, toUs: endUs ?? Infinity };
    const parties = partiesOf(steps, plan, span, this.whereabouts);
    const mobility = mobilityOf([parties.caller, parties.callee]);
    const { endpoints, pauses } = plan;
    return {
      callId,
      steps,
      outcome,
      answerUs,
      endUs,
      setupMs,
      releaseCause,
      dropped,
      endpoints,
      pauses,
      parties,
      mobility,
    };
  }
}
