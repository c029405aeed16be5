import { AccessType, AgingMap, create, LocationSchema, type Location } from '@cellmos/messages';
import type { Passage } from '../sip/message.ts';
import type { GtpMessage } from './control.ts';

/** Each session takes two entries, one for each end's TEID. */
const LIMITS = { maxEntries: 2_000_000, maxAgeMs: 24 * 3_600_000 };
const MAX_ADDRESSES = 8;

interface Session {
  handsets: string[];
  cell: string;
  baseStation: string;
}

/** Follows GTPv2-C sessions, since only the one message that sets a session up names the handset. */
export class GtpSessions {
  private readonly sessions = new AgingMap<Session>(LIMITS);

  get overflowed(): number {
    return this.sessions.overflowed;
  }

  advance(nowUs: number): void {
    this.sessions.expire(nowUs);
  }

  /** The news in a message: one location for each address of the handset, or none. */
  receive(message: GtpMessage, { src, dst, timeUs }: Passage): Location[] {
    const key = `${dst}/${message.teid}`;
    const known = message.teid === 0 ? undefined : this.sessions.get(key);
    if (!known && message.senderTeid === undefined) return [];
    const session = known ?? { handsets: [], cell: '', baseStation: '' };
    if (message.teid !== 0) this.sessions.set(key, session, timeUs);
    if (message.senderTeid) this.sessions.set(`${src}/${message.senderTeid}`, session, timeUs);

    const added = message.handsets.filter((handset) => !session.handsets.includes(handset));
    session.handsets = [...session.handsets, ...added].slice(-MAX_ADDRESSES);
    const baseStation = message.baseStation ?? session.baseStation;
    // Under another base station the handset is in another cell, named or not.
    const left = session.baseStation !== '' && baseStation !== session.baseStation;
    const cell = message.cell ?? (left ? '' : session.cell);
    const moved = cell !== session.cell || baseStation !== session.baseStation;
    Object.assign(session, { cell, baseStation });
    if (cell === '' && baseStation === '') return [];
    return (moved ? session.handsets : added).map((handset) =>
      create(LocationSchema, { handset, baseStation, access: { type: AccessType.LTE, cell } }),
    );
  }
}
