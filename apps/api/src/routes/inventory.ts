import { buffer } from 'node:stream/consumers';
import { importInventory, InventoryError } from '@cellmos/report';
import { countInventory, type InventoryCell, listInventory, saveInventory } from '@cellmos/store';
import { type ApiOptions, type App, ERRORS } from '../context.ts';
import {
  importQuery,
  importResponse,
  inventoryCellsResponse,
  type InventoryResponse,
  inventoryResponse,
  MAX_INVENTORY_BYTES,
  type PositionedCell,
} from '../contract/index.ts';
import { ApiError } from '../errors.ts';
import { bodyOf, oneAtATime } from './raw-body.ts';

export interface InventoryOptions {
  /** The inventory of a store that holds synthetic traffic and has none of its own. */
  demoCells?: () => Promise<InventoryCell[]>;
}

async function seedDemo({ store, demoCells }: ApiOptions): Promise<void> {
  if (!demoCells || !(await store.isSynthetic())) return;
  if ((await countInventory(store.database)) > 0) return;
  await saveInventory(store.database, await demoCells());
}

function forMap(cells: InventoryCell[]): InventoryResponse {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const names = (place: 'site' | 'region'): string[] =>
    [...new Set(cells.flatMap((cell) => cell[place] ?? []))].sort(compare);
  return {
    total: cells.length,
    sites: names('site'),
    regions: names('region'),
    cells: cells.flatMap(
      ({ cell, latitude, longitude, azimuthDegrees, name, site, region }): PositionedCell[] =>
        latitude === null || longitude === null
          ? []
          : [[cell, latitude, longitude, azimuthDegrees, name, site, region]],
    ),
  };
}

export async function addInventoryRoutes(app: App, options: ApiOptions): Promise<void> {
  const { database } = options.store;
  await seedDemo(options);

  app.get(
    '/api/v1/inventory',
    {
      schema: {
        operationId: 'getInventory',
        summary: 'The cells that have a position, and the names of the sites and regions',
        response: { 200: inventoryResponse, ...ERRORS },
      },
    },
    async () => {
      // Another process may have started the demo since.
      await seedDemo(options);
      return forMap(await listInventory(database));
    },
  );

  app.get(
    '/api/v1/inventory/cells',
    {
      schema: {
        operationId: 'listInventoryCells',
        summary: 'Every cell of the inventory, with every column',
        response: { 200: inventoryCellsResponse, ...ERRORS },
      },
    },
    async () => ({ cells: await listInventory(database) }),
  );

  const inTurn = oneAtATime(
    app,
    new ApiError('unavailable', 'another inventory is being imported; try again when it is done'),
  );
  app.post(
    '/api/v1/inventory',
    {
      schema: {
        operationId: 'importInventory',
        summary: "Import the file in the body: an operator's CSV or an OpenCelliD export",
        querystring: importQuery,
        response: { 200: importResponse, ...ERRORS },
      },
    },
    async (request) => {
      const body = bodyOf(request, MAX_INVENTORY_BYTES);
      try {
        return await inTurn(request, async () =>
          importInventory(database, await buffer(body), request.query),
        );
      } catch (error) {
        throw error instanceof InventoryError ? new ApiError('bad-request', error.message) : error;
      }
    },
  );
}
