/** The inputs of G.107 under its own names. Levels are in dB and times in ms. */
export interface G107Inputs {
  /** Send loudness rating. */
  SLR: number;
  /** Receive loudness rating. */
  RLR: number;
  /** Sidetone masking rating. */
  STMR: number;
  /** Listener sidetone rating; STMR + Dr unless given. */
  LSTR?: number;
  /** D-value of the telephone, send side. */
  Ds: number;
  /** D-value of the telephone, receive side. */
  Dr: number;
  /** Talker echo loudness rating. */
  TELR: number;
  /** Weighted echo path loss. */
  WEPL: number;
  /** One-way delay of the echo path. */
  T: number;
  /** Round-trip delay in a 4-wire loop. */
  Tr: number;
  /** One-way delay, mouth to ear. */
  Ta: number;
  /** Delay sensitivity. */
  sT: number;
  /** Least perceivable delay. */
  mT: number;
  /** Quantising distortion units. */
  qdu: number;
  /** Equipment impairment, on the scale of the model that it is given to. */
  Ie: number;
  /** Packet-loss robustness, on the same scale. */
  Bpl: number;
  /** Packet loss in percent. */
  Ppl: number;
  /** Burst ratio; 1 is random loss. */
  BurstR: number;
  /** Circuit noise, dBm0p. */
  Nc: number;
  /** Noise floor at the receive side, dBmp. */
  Nfor: number;
  /** Room noise at the send side, dB(A). */
  Ps: number;
  /** Room noise at the receive side, dB(A). */
  Pr: number;
  /** Advantage factor. */
  A: number;
}

export const G107_DEFAULTS: Readonly<G107Inputs> = {
  SLR: 8,
  RLR: 2,
  STMR: 15,
  Ds: 3,
  Dr: 3,
  TELR: 65,
  WEPL: 110,
  T: 0,
  Tr: 0,
  Ta: 0,
  sT: 1,
  mT: 100,
  qdu: 1,
  Ie: 0,
  Bpl: 4.3,
  Ppl: 0,
  BurstR: 1,
  Nc: -70,
  Nfor: -64,
  Ps: 35,
  Pr: 35,
  A: 0,
};

/** The delay-sensitivity classes of G.107. Carrier telephony must use `default`. */
export const DELAY_CLASSES = {
  default: { sT: 1, mT: 100 },
  low: { sT: 0.55, mT: 120 },
  veryLow: { sT: 0.4, mT: 150 },
} as const;

const NOT_NEGATIVE = ['T', 'Tr', 'Ta', 'Ppl'] as const;
const POSITIVE = ['sT', 'mT', 'qdu', 'Bpl', 'BurstR'] as const;

/**
 * Fills in the defaults and refuses what the equations cannot take. A value that is merely outside
 * the range in which a model was validated is accepted.
 */
export function completeInputs(given: Partial<G107Inputs>): Required<G107Inputs> {
  const merged = { ...G107_DEFAULTS, ...given };
  const inputs = { ...merged, LSTR: merged.LSTR ?? merged.STMR + merged.Dr };
  for (const [name, value] of Object.entries(inputs)) {
    if (!Number.isFinite(value)) refuse(name, 'a finite number', value);
  }
  for (const name of NOT_NEGATIVE) if (inputs[name] < 0) refuse(name, '0 or more', inputs[name]);
  for (const name of POSITIVE) if (inputs[name] <= 0) refuse(name, 'above 0', inputs[name]);
  if (inputs.Ppl > 100) refuse('Ppl', 'at most 100', inputs.Ppl);
  return inputs;
}

export function refuse(name: string, expected: string, value: number): never {
  throw new RangeError(`E-model input ${name} must be ${expected}, not ${value}`);
}
