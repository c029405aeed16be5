import type { Access, Direction, Fault, Mobility, Outcome, Side } from '@cellmos/api/contract';

export const DIRECTIONS: Direction[] = ['uplink', 'downlink'];
export const SIDES: Side[] = ['caller', 'callee'];

export const DIRECTION_LABELS: Record<Direction, string> = {
  uplink: 'Uplink',
  downlink: 'Downlink',
};

export const SIDE_LABELS: Record<Side, string> = { caller: 'Caller', callee: 'Callee' };

export const TALKER_LABELS: Record<Side, string> = {
  caller: 'Caller → callee',
  callee: 'Callee → caller',
};

export const FAULT_LABELS: Record<Fault, string> = {
  'one-way-audio': 'One-way audio',
  'no-audio': 'No audio',
  'mute-gap': 'Mute gap',
  dropped: 'Dropped',
  'wrong-dscp': 'Wrong DSCP',
};

export const OUTCOME_LABELS: Record<Outcome, string> = {
  'in-progress': 'No answer seen',
  answered: 'Answered',
  busy: 'Busy',
  'no-answer': 'Not answered',
  cancelled: 'Cancelled',
  rejected: 'Rejected',
  failed: 'Failed',
};

export const MOBILITY_LABELS: Record<Mobility, string> = {
  fixed: 'Fixed',
  stationary: 'Stationary',
  moving: 'Moving',
};

export const ACCESS_LABELS: Record<Access, string> = {
  lte: 'LTE',
  nr: '5G NR',
  umts: 'UMTS',
  gsm: 'GSM',
  radio: 'Mobile',
  wifi: 'Wi-Fi',
  fixed: 'Fixed line',
};

/** Its first part is the same for the national and international forms of a number. */
const PSEUDONYM = /^(anon-[0-9a-f]{8})-[0-9a-f]{8}$/;

export function isPseudonym(identity: string | null): boolean {
  return PSEUDONYM.test(identity ?? '');
}

/** The number or user in a SIP or tel URI, or the first part of a pseudonym. */
export function shortIdentity(uri: string): string {
  return (PSEUDONYM.exec(uri) ?? /^(?:sips?|tel):([^@;]+)/i.exec(uri))?.[1] ?? uri;
}

export function formatEndpoint(address: string, port: number): string {
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}

export function codecName(codec: string, modeKbps: number | null): string {
  return modeKbps === null ? codec : `${codec} ${modeKbps}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The server and the E-model word their refusals as clauses. */
export function sentence(clause: string): string {
  return capitalised(clause).replace(/\.?$/, '.');
}
