import type { ApiOptions, App } from '../context.ts';

export async function addPlayoutRoutes(_app: App, _options: ApiOptions): Promise<void> {}
