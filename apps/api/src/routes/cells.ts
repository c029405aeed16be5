import { getCell, gradeCells, listCells } from '@cellmos/store';
import { z } from 'zod';
import { type ApiOptions, type App, ERRORS, rangeOf } from '../context.ts';
import {
  cellResponse,
  cellsQuery,
  cellsResponse,
  mapResponse,
  rangeQuery,
} from '../contract/index.ts';
import { ApiError } from '../errors.ts';

export function addCellRoutes(app: App, { store }: ApiOptions): void {
  app.get(
    '/api/v1/cells',
    {
      schema: {
        operationId: 'listCells',
        summary: 'The cells that carried media or signalling',
        querystring: cellsQuery,
        response: { 200: cellsResponse, ...ERRORS },
      },
    },
    async ({ query }) => {
      const range = await rangeOf(store, query);
      if (!range) return { range, total: 0, cells: [] };
      return { range, ...(await listCells(store.database, range, query)) };
    },
  );

  app.get(
    '/api/v1/map',
    {
      schema: {
        operationId: 'getMap',
        summary: 'The R points lost in every cell with media',
        querystring: rangeQuery,
        response: { 200: mapResponse, ...ERRORS },
      },
    },
    async ({ query }) => {
      const range = await rangeOf(store, query);
      return { range, cells: range ? await gradeCells(store.database, range) : [] };
    },
  );

  app.get(
    '/api/v1/cells/:cell',
    {
      schema: {
        operationId: 'getCell',
        summary: "One cell's totals, trend, mobility classes and worst calls",
        params: z.object({ cell: z.string() }),
        querystring: rangeQuery,
        response: { 200: cellResponse, ...ERRORS },
      },
    },
    async ({ params, query }) => {
      const range = await rangeOf(store, query);
      const cell = range && (await getCell(store.database, params.cell, range));
      if (!cell) throw new ApiError('not-found', `no call has been seen in cell ${params.cell}`);
      return { range, ...cell };
    },
  );
}
