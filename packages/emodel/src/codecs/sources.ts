import type { Sourced } from './codec.ts';

export function published(value: number, source: string): Sourced {
  return { value, source, estimated: false };
}

export function estimate(value: number, reason: string): Sourced {
  return { value, source: reason, estimated: true };
}

export function appendixI(value: number): Sourced {
  return published(value, 'ITU-T G.113 Appendix I');
}

export function appendixIV(value: number): Sourced {
  return published(value, 'ITU-T G.113 Appendix IV, monotic');
}

export function appendixV(value: number): Sourced {
  return published(value, 'ITU-T G.113 Appendix V, super-wideband');
}

/** A value that is commonly attributed to G.113, but that no source at hand confirmed. */
export function unconfirmed(value: number): Sourced {
  return estimate(value, 'Attributed to ITU-T G.113; not confirmed');
}

/** A published value of a related codec or mode. */
export function borrowed({ value }: Sourced, from: string): Sourced {
  return estimate(value, `Borrowed from ${from}`);
}

export function paperDelay(delayMs: number): Sourced {
  return published(delayMs, 'Kim, Baek and Cho (2013), table 2, after ITU-T G.114');
}

/** The rule that gives the paper's delays for G.711, G.723.1 and G.729. */
export function framingDelay(frameMs: number, lookAheadMs: number): Sourced {
  const reason = `Two frames of ${frameMs} ms and ${lookAheadMs} ms of look-ahead`;
  return estimate(2 * frameMs + lookAheadMs, reason);
}
