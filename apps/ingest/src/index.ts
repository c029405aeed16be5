export { Ingest, type IngestFigures, type IngestOptions } from './ingest.ts';
