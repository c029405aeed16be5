import type { Limits } from '@cellmos/diagnosis';
import { acknowledgeAlert, listAlerts } from '@cellmos/store';
import { z } from 'zod';
import { addAlertLoop } from '../alerts/loop.ts';
import { recentDiagnoses } from '../alerts/recent-diagnoses.ts';
import { type ApiOptions, type App, ERRORS, rangeOf } from '../context.ts';
import {
  acknowledgeBody,
  alert,
  alertsQuery,
  alertsResponse,
  cellDiagnosisResponse,
  diagnosisQuery,
  diagnosisResponse,
  rangeQuery,
} from '../contract/index.ts';
import { ApiError } from '../errors.ts';

export interface AlertOptions {
  /** What makes a call a bad one, for causes and alerts alike. */
  limits?: Limits;
  webhookUrl?: string;
  /** The dashboard's address in a webhook's links. The default is the one listened on. */
  publicUrl?: string;
}

function addDiagnosisRoutes(app: App, { store, limits }: ApiOptions): void {
  const diagnose = recentDiagnoses(store.database, limits);

  app.get(
    '/api/v1/diagnosis',
    {
      schema: {
        operationId: 'listDiagnoses',
        summary: 'The cells with media, worst first, each with its cause and confidence',
        querystring: diagnosisQuery,
        response: { 200: diagnosisResponse, ...ERRORS },
      },
    },
    async ({ query }) => {
      const range = await rangeOf(store, query);
      const cells = range ? await diagnose(range) : [];
      return {
        range,
        total: cells.length,
        degraded: cells.filter((cell) => cell.cause !== null).length,
        cells: cells.slice(query.offset, query.offset + query.limit),
      };
    },
  );

  app.get(
    '/api/v1/cells/:cell/diagnosis',
    {
      schema: {
        operationId: 'getCellDiagnosis',
        summary: "One cell's rank and causes, with the figures behind them",
        params: z.object({ cell: z.string() }),
        querystring: rangeQuery,
        response: { 200: cellDiagnosisResponse, ...ERRORS },
      },
    },
    async ({ params, query }) => {
      const range = await rangeOf(store, query);
      const cells = range ? await diagnose(range) : [];
      return { range, diagnosis: cells.find(({ cell }) => cell === params.cell) ?? null };
    },
  );
}

export async function addAlertRoutes(app: App, options: ApiOptions): Promise<void> {
  const { database } = options.store;
  addDiagnosisRoutes(app, options);
  addAlertLoop(app, options);

  app.get(
    '/api/v1/alerts',
    {
      schema: {
        operationId: 'listAlerts',
        summary: 'The open alerts, then the latest resolved ones',
        querystring: alertsQuery,
        response: { 200: alertsResponse, ...ERRORS },
      },
    },
    ({ query }) => listAlerts(database, query),
  );

  app.post(
    '/api/v1/alerts/:id/acknowledge',
    {
      schema: {
        operationId: 'acknowledgeAlert',
        summary: 'Notes that someone has taken an alert on. It stays open until its cause is gone',
        params: z.object({ id: z.string() }),
        body: acknowledgeBody.nullish(),
        response: { 200: alert, ...ERRORS },
      },
    },
    async ({ params, body }) => {
      const acknowledgement = { atUs: Date.now() * 1000, by: body?.by ?? null };
      const found = await acknowledgeAlert(database, params.id, acknowledgement);
      if (!found) throw new ApiError('not-found', `there is no alert ${params.id}`);
      return found;
    },
  );
}
