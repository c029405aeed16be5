import type { ApiOptions, App } from '../context.ts';

export type ProbeOptions = object;

export async function addProbeRoutes(_app: App, _options: ApiOptions): Promise<void> {}
