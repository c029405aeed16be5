// Each side of a call: its access, and the cells that it passed through.
import { accessOfCodec } from '@cellmos/emodel';
import { accessOf } from '../mobility/access.ts';
import {
  byTime,
  itineraryOf,
  type Move,
  type Sighting,
  type Visit,
} from '../mobility/itinerary.ts';
import type { Whereabouts } from '../mobility/whereabouts.ts';
import type { Access, Mobility, Side } from '../rows.ts';
import type { MediaPlan, Pause } from './media-plan.ts';
import { isSuccess, type SidedStep } from './sip-step.ts';

export interface Party {
  /** Null for a handset that GTP shows, in media that no call claims. */
  side: Side | null;
  access: Access;
  /** Empty where nothing names its access. */
  visits: Visit[];
  mobility: Mobility;
}

/** The integrated model's rule, for where no header knows better. */
export function accessByCodec(codec: string): Access {
  return accessOfCodec(codec) === 'volte' ? 'radio' : 'fixed';
}

export function partyOf(side: Side | null, visits: Visit[], assumed: Access): Party {
  const access = visits[0]?.access ?? assumed;
  const mobility = visits.length > 1 ? 'moving' : access === 'fixed' ? 'fixed' : 'stationary';
  return { side, access, visits, mobility };
}

/** Where a call forked, the phones that did not answer are no part of it. */
function isInCall(step: SidedStep, answers: SidedStep[]): boolean {
  const { callId, status, fromTag, toTag } = step.sip;
  const answer = answers.find(({ sip }) => sip.callId === callId);
  const tag = status === 0 ? fromTag : toTag;
  return step.sender === 'caller' || !answer || tag === '' || tag === answer.sip.toTag;
}

function sipSightings(steps: SidedStep[], side: Side): Sighting[] {
  const answers = steps.filter(
    (step) => step.sip.method === 'INVITE' && step.sender === 'callee' && isSuccess(step),
  );
  const sightings: Sighting[] = [];
  for (const step of steps) {
    const { access, tunnel, method } = step.sip;
    if (!access || step.sender !== side || !isInCall(step, answers)) continue;
    sightings.push({
      timeUs: step.timeUs,
      access: accessOf(access.type),
      cell: access.cell || null,
      baseStation: tunnel?.src ?? null,
      source: 'sip',
      isParting: method === 'BYE',
    });
  }
  return sightings;
}

function visitsOf(
  side: Side,
  steps: SidedStep[],
  plan: MediaPlan,
  span: Pause,
  gtp: Whereabouts,
): Visit[] {
  const sightings = sipSightings(steps, side);
  // Where the handset itself names its cell as the call begins, an older location adds nothing.
  const namedUs =
    sightings.find(({ cell, isParting }) => cell !== null && !isParting)?.timeUs ?? -Infinity;
  const addresses: string[] = [];
  const moves: Move[] = [];
  plan.endpoints.forEach((endpoint, key) => {
    if (!endpoint.isOwn || endpoint.side !== side) return;
    moves.push(...gtp.movesOf(key, span));
    if (addresses.includes(endpoint.address)) return;
    addresses.push(endpoint.address);
    sightings.push(
      ...gtp.locationsOf(endpoint.address, span).filter(({ timeUs }) => timeUs > namedUs),
    );
  });
  return itineraryOf(side, sightings.sort(byTime), moves.sort(byTime));
}

export function partiesOf(
  steps: SidedStep[],
  plan: MediaPlan,
  span: Pause,
  gtp: Whereabouts,
): Record<Side, Party> {
  const caller = visitsOf('caller', steps, plan, span, gtp);
  const callee = visitsOf('callee', steps, plan, span, gtp);
  // In a network that names accesses, a side without one is taken to be outside it.
  const codec = steps.findLast(({ sip }) => sip.sdp?.audio[0])?.sip.sdp?.audio[0]?.payloadTypes[0]
    ?.codec;
  const assumed = caller.length + callee.length > 0 ? 'fixed' : accessByCodec(codec ?? '');
  return { caller: partyOf('caller', caller, assumed), callee: partyOf('callee', callee, assumed) };
}

export function mobilityOf(parties: Party[]): Mobility {
  const some = (mobility: Mobility): boolean =>
    parties.some((party) => party.mobility === mobility);
  return some('moving') ? 'moving' : some('stationary') ? 'stationary' : 'fixed';
}
