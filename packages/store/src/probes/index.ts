export { StoreUnreachable } from '../remote.ts';
export { applyRetention, storedBytes, type Retention } from '../retention.ts';
export { listProbes, probeRowOf, SILENT_AFTER_MS, type ProbeRow } from './probes.ts';
