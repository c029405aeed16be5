import type { ScoredWith } from '@cellmos/playout';
import { DEFAULT_SETTINGS } from '@cellmos/scoring';
import type { ApiOptions, App } from '../context.ts';
import { addCellPlayoutRoutes } from './playout/cell.ts';
import { addListenRoutes } from './playout/listen.ts';
import { addWhatIfRoutes } from './playout/what-if.ts';

export interface PlayoutOptions {
  /** The settings that the stored rows were scored with, if not the defaults. */
  scoredWith?: ScoredWith;
}

export async function addPlayoutRoutes(
  app: App,
  { store, scoredWith = DEFAULT_SETTINGS }: ApiOptions,
): Promise<void> {
  addWhatIfRoutes(app, store, scoredWith);
  addCellPlayoutRoutes(app, store, scoredWith);
  await app.register(async (scope: App) => addListenRoutes(scope, store, scoredWith));
}
