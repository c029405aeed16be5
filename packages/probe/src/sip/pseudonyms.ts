import { createHmac, createSecretKey, randomBytes, type KeyObject } from 'node:crypto';
import type { SipMessage } from '@cellmos/messages';
import { remembering } from './remembering.ts';
import { STATUS_PHRASES } from './status-phrases.ts';

/** The national and international forms of a number share its last digits. */
const SHARED_DIGITS = 9;
const PART_CHARACTERS = 8;
const MAX_REMEMBERED = 50_000;
const REASON_CAUSE = /([A-Z][\w.]{0,19})\s*;[^,]*?\bcause\s*=\s*(\d{1,3})\b/gi;

export function newIdentityKey(): string {
  return randomBytes(32).toString('base64url');
}

/** A number's digits; or else the user and host of a URI. */
function subscriberIn(identity: string): string {
  const [user = '', host = ''] = identity
    .trim()
    .replace(/^(sips?|tel):/i, '')
    .split('@');
  const name = (user.split(';', 1)[0] ?? '').replace(/%2B/i, '+');
  if (/^\+?[\d ().-]+$/.test(name)) return name.replace(/\D/g, '');
  return `${name}@${host.split(/[;:?]/, 1)[0]}`.toLowerCase();
}

/** Replaces subscribers' identities by keyed hashes, which only the key's holder can search for. */
export class Pseudonyms {
  /** `anon-ENDING-WHOLE`: a hash of a number's last nine digits, and one of all of it. */
  readonly of = remembering(MAX_REMEMBERED, (identity): string => {
    if (identity === '') return '';
    const subscriber = subscriberIn(identity);
    const ending = /^\d+$/.test(subscriber) ? subscriber.slice(-SHARED_DIGITS) : subscriber;
    return `anon-${this.digest(`ending ${ending}`)}-${this.digest(`whole ${subscriber}`)}`;
  });
  private readonly key: KeyObject;

  constructor(key: string) {
    this.key = createSecretKey(key, 'utf8');
  }

  /** What to search for: the pseudonym itself, and then what its other forms begin with. */
  searchTerms(identity: string): [exact: string, anyForm: string] {
    const pseudonym = this.of(identity);
    return [pseudonym, pseudonym.slice(0, -PART_CHARACTERS)];
  }

  /** Free text can name anyone in any way, so only its codes are kept. */
  hide(sip: SipMessage): void {
    sip.fromUri = this.of(sip.fromUri);
    sip.toUri = this.of(sip.toUri);
    sip.statusText = STATUS_PHRASES[sip.status] ?? '';
    if (sip.reason === '') return;
    const causes = [...sip.reason.replace(/"[^"]*"?/g, '').matchAll(REASON_CAUSE)];
    sip.reason = causes.map(([, protocol, cause]) => `${protocol};cause=${cause}`).join(', ');
  }

  private digest(text: string): string {
    return createHmac('sha256', this.key).update(text).digest('hex').slice(0, PART_CHARACTERS);
  }
}
