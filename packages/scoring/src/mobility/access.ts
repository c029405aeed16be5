import { AccessType } from '@cellmos/messages';
import type { Access } from '../rows.ts';

const NAMES: Partial<Record<AccessType, Access>> = {
  [AccessType.LTE]: 'lte',
  [AccessType.NR]: 'nr',
  [AccessType.UMTS]: 'umts',
  [AccessType.GSM]: 'gsm',
  [AccessType.WIFI]: 'wifi',
  [AccessType.FIXED]: 'fixed',
};

export function accessOf(type: AccessType): Access {
  return NAMES[type] ?? 'radio';
}
