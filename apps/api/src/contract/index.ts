/** The API's schemas and their types. The dashboard imports them, so nothing here may need Node. */
export * from './calls.ts';
export * from './cells.ts';
export * from './overview.ts';
export * from './quality.ts';
export * from './range.ts';
export * from './status.ts';
export * from './streams.ts';
export * from './probes.ts';
export * from './alerts.ts';
export * from './reports.ts';
export * from './playout.ts';
export * from './priority.ts';
export * from './session.ts';
export * from './mobility.ts';
