import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore, type Store, type StoreSettings } from './store.ts';

/** An embedded store whose folder is removed when it is closed. */
export async function openTemporaryStore(settings: StoreSettings = {}): Promise<Store> {
  const dataDir = await mkdtemp(join(tmpdir(), 'cellmos-'));
  const remove = (): Promise<void> => rm(dataDir, { recursive: true, force: true });
  try {
    const store = await openStore({ ...settings, dataDir });
    const close = store.close.bind(store);
    store.close = () => close().finally(remove);
    return store;
  } catch (error) {
    await remove();
    throw error;
  }
}
