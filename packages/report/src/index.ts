export { buildReport, ReportError, type ReportRequest } from './build.ts';
export { type Format, MEDIA_TYPES, renderReport, reportFileName } from './formats/render.ts';
export { MAX_FILE_BYTES } from './inventory/decode.ts';
export { InventoryError } from './inventory/error.ts';
export { importInventory, type ImportOptions, type ImportResult } from './inventory/import.ts';
export type { Report, ReportCell } from './report.ts';
