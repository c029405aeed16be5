export type { CellDiagnosis, Finding } from '@cellmos/diagnosis';
export { diagnoseRange, inventorySites } from './diagnose.ts';
export { AlertLease } from './lease.ts';
export { acknowledgeAlert, listAlerts, type StoredAlert } from './list.ts';
export { finishNotice, waitingNotices } from './notices.ts';
export { readSamples } from './samples.ts';
export { loadAlertState, type MediaMinute, mediaMinutes, saveJudgement } from './state.ts';
