// Steps the product's alert logic through traffic, a minute at a time, as the API's loop does.
import {
  type Alert,
  ALERT_LOOKBACK_US,
  type CallSample,
  judge,
  NO_ALERTS,
} from '@cellmos/diagnosis';
import { MINUTE_US, type Traffic } from './traffic.ts';

export const LOOKBACK_MINUTES = ALERT_LOOKBACK_US / MINUTE_US;

/** What had reached the store when each minute was judged. */
export function* lookbacksOf({ minutes }: Traffic): Generator<CallSample[]> {
  for (let now = 0; now < minutes.length; now++) {
    yield minutes
      .slice(Math.max(0, now + 1 - LOOKBACK_MINUTES), now + 1)
      .flatMap(({ samples, late }) => [
        samples,
        ...Object.entries(late).flatMap(([at, held]) => (Number(at) <= now ? [held] : [])),
      ])
      .flat();
  }
}

/** Every alert as it was when it opened. Its times count from the start of the traffic. */
export function watch(lookbacks: Iterable<CallSample[]>): Alert[] {
  const alerts: Alert[] = [];
  let state = NO_ALERTS;
  for (const samples of lookbacks) {
    const judgement = judge(state, samples, state.evaluatedUs + MINUTE_US);
    alerts.push(...judgement.opened);
    state = judgement.state;
  }
  return alerts;
}
