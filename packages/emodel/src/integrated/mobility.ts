/** No radio link; one cell; or a cell that changed during the call. */
export type Mobility = 'fixed' | 'stationary' | 'moving';

export interface MobilityTerms {
  /** Ps and Pr, in dB(A). */
  readonly roomNoiseDb: number;
  /** A, in R points. */
  readonly advantage: number;
}

/** Kim, Baek and Cho (2013), tables 3 and 7. A caller whose cell changes is in a vehicle. */
export const MOBILITY_TERMS: Readonly<Record<Mobility, MobilityTerms>> = {
  fixed: { roomNoiseDb: 35, advantage: 0 },
  stationary: { roomNoiseDb: 35, advantage: 3 },
  moving: { roomNoiseDb: 43.2, advantage: 7 },
};
