// Sets alerts against the faults that were planted.
import type { Alert, Cause } from '@cellmos/diagnosis';
import type { FaultKind, PlantedFault } from '@cellmos/simulator';
import { JUDGING_LAG_US } from './traffic.ts';

const WITHIN_S = 300;

export const CAUSES: Record<FaultKind, Cause> = {
  'weak-uplink': 'uplink-loss',
  'congested-downlink': 'downlink-loss',
  'uplink-jitter': 'jitter',
  delay: 'delay',
  'bad-neighbour': 'handover',
  backhaul: 'backhaul',
  core: 'core',
  'one-way-audio': 'one-way-audio',
};

export interface Detection {
  kind: FaultKind;
  /** From the fault's start to the first alert on any of its cells. Null if none came in time. */
  foundAfterS: number | null;
  /** An alert that came in time has its cause, and for a handover its pair. */
  rightCause: boolean;
  /** How many alerts it opened in the whole run. */
  alerts: number;
}

const delayS = (alert: Alert, fault: PlantedFault): number =>
  (alert.openedUs + JUDGING_LAG_US) / 1e6 - fault.startS;

const isAbout = (alert: Alert, fault: PlantedFault): boolean =>
  alert.openedUs / 1e6 > fault.startS && alert.cells.some((cell) => fault.cells.includes(cell));

function hasRightCause({ cause, cells }: Alert, fault: PlantedFault): boolean {
  if (cause !== CAUSES[fault.kind]) return false;
  return cause !== 'handover' || cells.join() === fault.cells.join();
}

export function detectionOf(fault: PlantedFault, alerts: Alert[]): Detection {
  const about = alerts.filter((alert) => isAbout(alert, fault));
  const inTime = about.filter((alert) => delayS(alert, fault) <= WITHIN_S);
  const [first] = inTime;
  return {
    kind: fault.kind,
    foundAfterS: first ? delayS(first, fault) : null,
    rightCause: inTime.some((alert) => hasRightCause(alert, fault)),
    alerts: about.length,
  };
}

export function falseAlerts(faults: readonly PlantedFault[], alerts: Alert[]): Alert[] {
  return alerts.filter((alert) => !faults.some((fault) => isAbout(alert, fault)));
}

/** The mean of a Poisson count that gives `seen` or fewer one time in twenty. */
export function poissonUpperBound(seen: number): number {
  const atMost = (mean: number): number => {
    let logTerm = -mean;
    let sum = Math.exp(logTerm);
    for (let count = 1; count <= seen; count++)
      sum += Math.exp((logTerm += Math.log(mean / count)));
    return sum;
  };
  let mean = seen;
  while (atMost(mean) > 0.05) mean += 0.001;
  return mean;
}
