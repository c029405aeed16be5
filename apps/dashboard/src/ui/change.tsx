import type { ReactNode } from 'react';

interface Props {
  now: number | null | undefined;
  before: number | null | undefined;
  format: (value: number) => string;
  better: 'higher' | 'lower';
  /** A smaller difference is noise, and gets no verdict. */
  notable: number;
}

/** A figure against the previous period. */
export function Change({ now, before, format, better, notable }: Props): ReactNode {
  if (typeof now !== 'number' || typeof before !== 'number') return 'No earlier figure';
  if (format(now) === format(before)) return 'Same as before';
  if (Math.abs(now - before) < notable) return `Similar, was ${format(before)}`;
  const isBetter = now > before === (better === 'higher');
  return (
    <>
      <span className="change" data-tone={isBetter ? 'good' : 'bad'}>
        <span aria-hidden>{now > before ? '↑' : '↓'} </span>
        {isBetter ? 'Better' : 'Worse'}
      </span>
      , was {format(before)}
    </>
  );
}
