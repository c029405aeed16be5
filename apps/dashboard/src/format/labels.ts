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

/** The number or user in a SIP or tel URI. */
export function shortIdentity(uri: string): string {
  return /^(?:sips?|tel):([^@;]+)/i.exec(uri)?.[1] ?? uri;
}

export function formatEndpoint(address: string, port: number): string {
  return address.includes(':') ? `[${address}]:${port}` : `${address}:${port}`;
}
