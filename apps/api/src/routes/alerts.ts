import type { ApiOptions, App } from '../context.ts';

export type AlertOptions = object;

export async function addAlertRoutes(_app: App, _options: ApiOptions): Promise<void> {}
