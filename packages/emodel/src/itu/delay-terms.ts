// The delay impairments of G.107, which G.107.1 and G.107.2 reuse with other constants.

/** TERV, the talker echo loudness rating weighted by the echo's delay. */
export function weightedEchoRating(TELR: number, T: number): number {
  return TELR - 40 * Math.log10((1 + T / 10) / (1 + T / 150)) + 6 * Math.exp(-0.3 * T ** 2);
}

/** Idte. An echo within 1 ms is heard as sidetone. */
export function talkerEchoImpairment(Roe: number, Re: number, T: number): number {
  if (T < 1) return 0;
  return ((Roe - Re) / 2 + Math.sqrt((Roe - Re) ** 2 / 4 + 100) - 1) * (1 - Math.exp(-T));
}

/** Rle, the rating of the listener echo. */
export function listenerEchoRating(WEPL: number, Tr: number): number {
  return 10.5 * (WEPL + 7) * (Tr + 1) ** -0.25;
}

/** Idle. */
export function listenerEchoImpairment(Ro: number, Rle: number): number {
  return (Ro - Rle) / 2 + Math.sqrt((Ro - Rle) ** 2 / 4 + 169);
}

/** Idd, on the narrowband scale. */
export function absoluteDelayImpairment(Ta: number, sT: number, mT: number): number {
  if (Ta <= mT) return 0;
  const X = Math.log2(Ta / mT);
  const e = 6 * sT;
  return 25 * ((1 + X ** e) ** (1 / e) - 3 * (1 + (X / 3) ** e) ** (1 / e) + 2);
}
