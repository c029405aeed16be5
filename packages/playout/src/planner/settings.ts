import { findCodec } from '@cellmos/emodel';

export class PlanError extends Error {}

export interface PlanCodec {
  name: string;
  packetMs: number;
  encodeMs: number;
  decodeMs: number;
}

/** The paper's table 2, and the VoLTE codecs, whose encoders it would count as frame and look-ahead. */
export const PLAN_CODECS: readonly PlanCodec[] = [
  { name: 'G.711', packetMs: 10, encodeMs: 0, decodeMs: 0 },
  { name: 'GSM-EFR', packetMs: 20, encodeMs: 0, decodeMs: 0 },
  { name: 'G.729A', packetMs: 20, encodeMs: 15, decodeMs: 7.5 },
  { name: 'G.723.1', packetMs: 30, encodeMs: 37.5, decodeMs: 18.75 },
  { name: 'AMR', packetMs: 20, encodeMs: 25, decodeMs: 5 },
  { name: 'AMR-WB', packetMs: 20, encodeMs: 25, decodeMs: 5 },
  { name: 'EVS', packetMs: 20, encodeMs: 28.75, decodeMs: 3.25 },
];

export const RADIOS = ['wimax', 'lte', 'nr'] as const;
export type Radio = (typeof RADIOS)[number];

/** `listenMs` is WiMAX's listening window or C-DRX's on-duration. `airMs` is a subframe or a slot. */
export const RADIO_DEFAULTS: Record<Radio, { listenMs: number; airMs: number }> = {
  wimax: { listenMs: 5, airMs: 0 },
  lte: { listenMs: 8, airMs: 1 },
  nr: { listenMs: 8, airMs: 0.5 },
};

export interface PlanSettings {
  codec: string;
  radio: Radio;
  /** The whole cycle. 0 is a handset that never sleeps. */
  sleepMs: number;
  listenMs: number;
  hops: number;
  /** Of each router's exponential delay, per ms: one for all, or one for each. */
  hopRates: readonly number[];
  /** Each hop's fixed delay. */
  hopMs: number;
  /** Packetising, and as much again to unpack. */
  packMs: number;
  talkspurtMs: number;
  /** At most `tolerancePercent` of packets may take longer than this from mouth to ear, or be late. */
  budgetMs: number;
  tolerancePercent: number;
  /** In place of the routers' variable delay: packets by whole ms above the least delay. */
  delayCounts?: readonly number[];
}

/** The paper's table 1, and the case that it reports. */
export const PLAN_DEFAULTS = {
  codec: 'G.729A',
  radio: 'wimax',
  sleepMs: 60,
  hops: 5,
  hopRates: [0.1],
  hopMs: 10,
  packMs: 20,
  talkspurtMs: 352,
  budgetMs: 285,
  tolerancePercent: 3,
} satisfies Partial<PlanSettings>;

export const PLAN_LIMITS = {
  sleepMs: [0, 2560],
  listenMs: [0, 200],
  hops: [0, 30],
  hopRate: [0.001, 1000],
  hopMs: [0, 500],
  packMs: [0, 200],
  talkspurtMs: [60, 2000],
  budgetMs: [1, 1000],
  tolerancePercent: [0.01, 50],
} as const;

export function planCodecOf(name: string): PlanCodec {
  // The paper's "GSM" is EFR, and the two laws of G.711 take the same time.
  const sameAs: Record<string, string> = { PCMA: 'PCMU', GSM: 'GSM-EFR' };
  const found = findCodec(name)?.name ?? '';
  const codec = PLAN_CODECS.find(
    (known) => findCodec(known.name)?.name === (sameAs[found] ?? found),
  );
  if (codec) return codec;
  const names = PLAN_CODECS.map((known) => known.name).join(', ');
  throw new PlanError(`the planner has no codec "${name}": choose from ${names}`);
}

function check(name: keyof typeof PLAN_LIMITS, value: number): void {
  const [least, most] = PLAN_LIMITS[name];
  if (value >= least && value <= most) return;
  throw new PlanError(`${name} must be from ${least} to ${most}, not ${value}`);
}

/** Fills in the defaults, and refuses what makes no sense. */
export function planSettingsOf(given: Partial<PlanSettings>): PlanSettings {
  const stated: Partial<PlanSettings> = Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  );
  const { radio = PLAN_DEFAULTS.radio } = stated;
  if (!RADIOS.includes(radio)) {
    throw new PlanError(`the planner has no radio "${radio}": choose from ${RADIOS.join(', ')}`);
  }
  const { listenMs } = RADIO_DEFAULTS[radio];
  const rates = stated.hopRates?.length ?? 1;
  const hops = rates > 1 ? rates : PLAN_DEFAULTS.hops;
  const settings: PlanSettings = { ...PLAN_DEFAULTS, listenMs, hops, ...stated };

  for (const name of Object.keys(PLAN_LIMITS) as (keyof typeof PLAN_LIMITS)[]) {
    for (const value of name === 'hopRate' ? settings.hopRates : [settings[name]])
      check(name, value);
  }
  if (!Number.isInteger(settings.hops)) throw new PlanError('hops must be a whole number');
  if (rates !== 1 && (rates === 0 || rates !== settings.hops)) {
    throw new PlanError(
      `${rates} hop rates are given for ${settings.hops} hops: give one, or one for each`,
    );
  }
  if (settings.sleepMs > 0 && settings.sleepMs < 1) {
    throw new PlanError('a sleep cycle is 0, for none, or at least 1 ms');
  }
  const { delayCounts } = settings;
  if (delayCounts && !(delayCounts.every((n) => n >= 0) && delayCounts.some((n) => n > 0))) {
    throw new PlanError('the measured delays hold no packets');
  }
  return { ...settings, codec: planCodecOf(settings.codec).name };
}
