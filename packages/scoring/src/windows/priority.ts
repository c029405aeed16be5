import type { Measurement } from '@cellmos/kernel';
import type { MediaSummary } from '@cellmos/messages';
import type { StreamWindow } from '../rows.ts';

/** What only the capture missed did reach the listener, so its share is taken off. */
export function priorityOf(
  { captureLoss }: MediaSummary,
  measured: Measurement | undefined,
): Pick<StreamWindow, 'priorityExpected' | 'priorityLost' | 'priorityBasis'> {
  if (!measured) return { priorityExpected: 0, priorityLost: 0, priorityBasis: null };
  const { priorityExpected, priorityLost, priorityDiscarded, priorityBasis } = measured;
  return {
    priorityExpected,
    priorityLost: priorityLost * (1 - captureLoss) + priorityDiscarded,
    priorityBasis,
  };
}
