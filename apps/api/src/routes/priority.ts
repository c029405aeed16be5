import type { ApiOptions, App } from '../context.ts';

export async function addPriorityRoutes(_app: App, _options: ApiOptions): Promise<void> {}
