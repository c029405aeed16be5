// The congested link. The loss chain says how many packets of each time slot go; a policy, which.
import { Format, PayloadRater, type Shares } from '@cellmos/kernel';
import { GilbertChain, Random } from '@cellmos/simulator';

/**
 * - `random`: the packets that the chain hit.
 * - `silence`: silence first, and otherwise as `random`.
 * - `rank`: the lowest priorities.
 * - `classes`: AF43 first, then AF42, and within a class as `random`.
 */
export const DROP_POLICIES = ['random', 'silence', 'rank', 'classes'] as const;
export type DropPolicy = (typeof DROP_POLICIES)[number];

export interface LinkPacket {
  /** The packets of a channel are in the order of their slots. A slot is one packet time. */
  slot: number;
  priority: number;
  silent: boolean;
}

export interface LinkOptions {
  lossPercent: number;
  /** The mean run of losses among the link's packets, whatever their channels. */
  meanBurstPackets: number;
  seed: number;
  shares?: Shares | undefined;
}

/** A channel that has lost this many times its part, and a few packets more, is spared. */
const STARVATION_FACTOR = 2;
const STARVATION_SLACK_PACKETS = 3;

interface Channel {
  offered: number;
  dropped: number[];
}

interface Offer {
  channel: Channel;
  index: number;
  /** The lowest goes first. */
  worth: number;
}

function worthUnder(policy: DropPolicy, shares?: Shares): (packet: LinkPacket) => number {
  if (policy === 'random') return () => 0;
  if (policy === 'silence') return ({ silent }) => Number(!silent);
  if (policy === 'rank') return ({ priority }) => priority;
  const marker = new PayloadRater(Format.Opaque, { shares });
  return ({ priority }) => -marker.classify(priority);
}

/** The indices that each channel loses. With one seed, every policy drops as many in each slot. */
export function congest(
  traffic: readonly (readonly LinkPacket[])[],
  policy: DropPolicy,
  options: LinkOptions,
): number[][] {
  const slots = new Map<number, Offer[]>();
  const channels = traffic.map((packets) => {
    const channel: Channel = { offered: 0, dropped: [] };
    const worthOf = worthUnder(policy, options.shares);
    packets.forEach((packet, index) => {
      const offers = slots.get(packet.slot) ?? [];
      offers.push({ channel, index, worth: worthOf(packet) });
      slots.set(packet.slot, offers);
    });
    return channel;
  });

  const random = new Random(options.seed);
  const chain = new GilbertChain(random.fork(), options);
  // A router knows classes, not channels. There, each stream's own shares keep it from starving.
  const guards = policy === 'rank' || policy === 'silence';
  const allowance = (STARVATION_FACTOR * options.lossPercent) / 100;
  const isSpared = ({ offered, dropped }: Channel): boolean =>
    guards && dropped.length >= allowance * offered + STARVATION_SLACK_PACKETS;

  for (const [, offers] of [...slots].sort(([a], [b]) => a - b)) {
    const queue = offers
      .map((offer) => ({ offer, place: random.next() }))
      .sort((a, b) => a.place - b.place)
      .map(({ offer }) => ({ ...offer, hit: +chain.lose(), spared: +isSpared(offer.channel) }));
    const losses = queue.reduce((sum, { hit }) => sum + hit, 0);
    queue.sort((a, b) => a.spared - b.spared || a.worth - b.worth || b.hit - a.hit);
    for (const { channel, index } of queue.slice(0, losses)) channel.dropped.push(index);
    for (const { channel } of queue) channel.offered++;
  }
  return channels.map(({ dropped }) => dropped.sort((a, b) => a - b));
}
