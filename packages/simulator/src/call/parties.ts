import type { Hop } from '../engine/packet.ts';
import type { Socket } from '../network/addresses.ts';
import type { LiveCell } from '../network/live-cell.ts';
import type { Role } from '../truth.ts';
import type { CallContext } from './context.ts';
import { OTHER } from './dialog.ts';
import { FixedLine } from './fixed-line.ts';
import { Handset } from './handset.ts';

export type Parties = Record<Role, Handset | FixedLine>;

/** Joins two parties through the core. One that has no cell is a fixed line. */
export function connectParties(
  context: CallContext,
  cells: Partial<Record<Role, LiveCell>>,
): Parties {
  const { addresses, random, settings, ipv6 } = context;
  const socketOf = (role: Role): Socket | undefined =>
    cells[role] && { address: addresses.handset(ipv6), port: 2 * random.integer(20_000, 29_999) };
  const sockets = { caller: socketOf('caller'), callee: socketOf('callee') };
  const isDirect = random.chance(settings.directMediaShare);

  const party = (role: Role, toCore: Hop): Handset | FixedLine => {
    const [cell, local] = [cells[role], sockets[role]];
    if (!cell || !local) return new FixedLine(context, toCore);
    const remote = (isDirect && sockets[OTHER[role]]) || addresses.mediaGateway(ipv6);
    return new Handset(context, role, cell, { local, remote }, toCore);
  };
  const caller = party('caller', (packet) => callee.fromCore(packet));
  const callee: Handset | FixedLine = party('callee', caller.fromCore);
  return { caller, callee };
}
