import { z } from 'zod';
import { count } from './quality.ts';
import { rangeQuery, timeUs } from './range.ts';

/** A row and not an object, so that 20,000 of them stay small. */
export const positionedCell = z
  .tuple([
    z.string(),
    z.number(),
    z.number(),
    z.number().nullable(),
    z.string().nullable(),
    z.string().nullable(),
    z.string().nullable(),
  ])
  .describe('cell, latitude, longitude, azimuth in degrees, name, site, region');
export type PositionedCell = [
  cell: string,
  latitude: number,
  longitude: number,
  azimuthDegrees: number | null,
  name: string | null,
  site: string | null,
  region: string | null,
];

/** GET /api/v1/inventory */
export const inventoryResponse = z.object({
  /** Every cell of the inventory, with a position or not. */
  total: count,
  /** The names that a report can be asked for, sorted. */
  sites: z.array(z.string()),
  regions: z.array(z.string()),
  cells: z.array(positionedCell),
});
export type InventoryResponse = z.infer<typeof inventoryResponse>;

const text = z.string().nullable();
const degrees = z.number().nullable();

/** GET /api/v1/inventory/cells: every cell with every column, with a position or not. */
export const inventoryCellsResponse = z.object({
  cells: z.array(
    z.object({
      cell: z.string(),
      name: text,
      site: text,
      region: text,
      latitude: degrees,
      longitude: degrees,
      azimuthDegrees: degrees,
      address: text,
    }),
  ),
});
export type InventoryCellsResponse = z.infer<typeof inventoryCellsResponse>;

export const MAX_INVENTORY_BYTES = 64 * 2 ** 20;

const fileName = z.string().min(1).max(255).optional().describe("The file's name, for messages");

export const importQuery = z.object({
  name: fileName,
  encoding: z.string().max(40).optional().describe('Such as cp949 or windows-1252'),
  plmn: z.string().max(10).optional().describe('MCC-MNC, such as 001-01'),
  idFormat: z.enum(['decimal', 'hex']).optional().describe('How the cell ids are written'),
  gnbIdBits: z.coerce.number().int().min(22).max(32).optional().describe('The length of a gNB id'),
  replace: z.stringbool().default(false).describe('Remove the cells that the file does not list'),
});

/**
 * POST /api/v1/inventory?name&encoding&plmn&idFormat&gnbIdBits&replace, with the file as the body,
 * of any content type. A bad or ambiguous file gets 400 with its row and cause, and changes nothing.
 */
export const importResponse = z.object({
  /** The cells in the file, and those of them that have a position. */
  imported: count,
  positioned: count,
  added: count,
  updated: count,
  removed: count,
  /** The cells in the inventory now, and those of them that traffic has named. */
  total: count,
  seen: count,
  /** How the file was read. */
  encoding: z.string(),
  warnings: z.array(z.string()),
});
export type ImportResponse = z.infer<typeof importResponse>;

export const REPORT_FORMATS = ['table', 'csv', 'json', 'html'] as const;

const place = z.string().min(1).max(200).optional();

/**
 * GET /api/v1/report?from&to&format and at most one of cell, site and region; with none, the whole
 * network. The answer is a download. An unknown cell, site or region gets 404.
 */
export const reportQuery = rangeQuery.extend({
  cell: place.describe('A cell id, or its name in the inventory'),
  site: place,
  region: place,
  format: z.enum(REPORT_FORMATS).default('html'),
});

export const MAX_CAPTURE_BYTES = 2 ** 30;
export const MAX_UNPACKED_CAPTURE_BYTES = 4 * 2 ** 30;

export const captureQuery = z.object({ name: fileName });

/**
 * POST /api/v1/captures?name, with a pcap or pcapng, gzipped or not, as the body, of any content
 * type. It answers once queries show the results. Refusals: 400 for what is no capture, 409 on a
 * store of synthetic traffic, 413 beyond `MAX_CAPTURE_BYTES`, 503 while another is being read.
 */
export const captureResponse = z.object({
  packets: count,
  calls: count,
  warnings: z.array(z.string()),
  /** The time of its calls and streams, `toUs` excluded. Null if it held none. */
  range: z.object({ fromUs: timeUs, toUs: timeUs }).nullable(),
});
export type CaptureResponse = z.infer<typeof captureResponse>;
