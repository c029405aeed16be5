import { gzipSync } from 'node:zlib';
import { startApi } from '@cellmos/api';
import { captureFrom } from '@cellmos/probe';
import { buildReport, importInventory, renderReport } from '@cellmos/report';
import { DEMO_CELLS, Simulation } from '@cellmos/simulator';
import { listInventory, openTemporaryStore, type Store } from '@cellmos/store';
import { Command } from 'commander';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { addPipelineFlags, type PipelineFlags } from '../../apps/cli/src/pipeline-flags.ts';
import { atMost, storeCaptures, uploadOptionsOf } from '../../apps/cli/src/uploads.ts';

const flags = addPipelineFlags(new Command()).opts<PipelineFlags>();

let store: Store;
beforeEach(async () => {
  store = await openTemporaryStore();
});
afterEach(() => store.close());

/** Ten seconds of calls, gzipped. A rewrite must keep the length of each packet. */
async function traffic(rewrite = (text: string) => text) {
  const chunks = [...new Simulation({ sites: 1, concurrentCalls: 4 }).capture(10)];
  const bytes = Buffer.from(rewrite(Buffer.concat(chunks).toString('latin1')), 'latin1');
  return captureFrom(
    'calls',
    (async function* () {
      yield gzipSync(bytes);
    })(),
  );
}

it('spells a shortened MNC as traffic does, though the traffic comes later', async () => {
  await importInventory(store.database, Buffer.from('mcc,mnc,eci,name\n1,1,105217,Quay-1'));
  expect((await listInventory(store.database))[0]!.cell).toBe('001-01-105217');

  const threeDigits = (text: string) =>
    text.replaceAll(
      'Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=00101',
      'Info:3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=001001',
    );
  await storeCaptures(store, [await traffic(threeDigits)], flags);
  const { cells } = await buildReport(store, { cell: 'quay-1' });
  expect(cells).toMatchObject([{ cell: '001-001-105217', name: 'Quay-1' }]);
});

it('scores an upload up to the limit of its unpacked size, and says so', async () => {
  const { name, bytes } = await traffic();
  const result = await storeCaptures(store, [{ name, bytes: atMost(300_000, bytes) }], flags);
  expect(result.packets).toBeGreaterThan(500);
  expect(result.warnings[0]).toMatch(/an upload may unpack to .* scored up to there/);
});

it('shows no figure for an empty store', async () => {
  const report = await buildReport(store);
  expect(report).toMatchObject({
    range: null,
    cells: [],
    totals: { uplink: null, dropPercent: null },
  });
  expect(await renderReport(report, 'html')).toContain('There are no calls');
});

it("gives a synthetic store the demo's cells, and refuses captures", async () => {
  await store.expect('synthetic');
  const api = await startApi({ store, version: '0', port: 0, ...uploadOptionsOf(store, flags) });
  try {
    expect((await listInventory(store.database)).map(({ name }) => name).sort()).toEqual(
      DEMO_CELLS.map(({ name }) => name).sort(),
    );
    const response = await fetch(`${api.url}/api/v1/captures`, { method: 'POST', body: 'x' });
    expect([response.status, (await response.json()).error.message]).toEqual([
      409,
      expect.stringContaining('synthetic'),
    ]);
  } finally {
    await api.close();
  }
});
