export type { ApiOptions, IngestStatus } from './context.ts';
export { type Api, ListenError, startApi } from './server.ts';
