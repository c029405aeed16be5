import type { ApiOptions, App } from '../context.ts';

export type ReportOptions = object;

export async function addReportRoutes(_app: App, _options: ApiOptions): Promise<void> {}
