import {
  buildReport,
  MEDIA_TYPES,
  renderReport,
  ReportError,
  reportFileName,
} from '@cellmos/report';
import { type ApiOptions, type App } from '../context.ts';
import { reportQuery } from '../contract/index.ts';
import { ApiError } from '../errors.ts';
import { addCaptureRoute, type CaptureOptions } from './captures.ts';
import { addInventoryRoutes, type InventoryOptions } from './inventory.ts';
import { takeRawBodies } from './raw-body.ts';

export type ReportOptions = CaptureOptions & InventoryOptions;

export async function addReportRoutes(app: App, options: ApiOptions): Promise<void> {
  app.get(
    '/api/v1/report',
    {
      schema: {
        operationId: 'getReport',
        summary: 'A report on a cell, a site, a region or the network, as a download',
        querystring: reportQuery,
      },
    },
    async ({ query }, reply) => {
      const report = await buildReport(options.store, query).catch((error: unknown) => {
        throw error instanceof ReportError ? new ApiError(error.code, error.message) : error;
      });
      const body = await renderReport(report, query.format, { asFile: true });
      return reply
        .type(MEDIA_TYPES[query.format])
        .header(
          'content-disposition',
          `attachment; filename="${reportFileName(report, query.format)}"`,
        )
        .send(body);
    },
  );

  // A scope of its own, so that other routes keep their JSON bodies.
  await app.register(async (scope: App) => {
    takeRawBodies(scope);
    await addInventoryRoutes(scope, options);
    addCaptureRoute(scope, options);
  });
}
