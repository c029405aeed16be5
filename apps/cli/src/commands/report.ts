import { writeFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import type { InventoryCellsResponse } from '@cellmos/api/contract';
import { openCaptures } from '@cellmos/probe';
import type { Format, Report, ReportRequest } from '@cellmos/report';
import type { InventoryCell } from '@cellmos/store';
import { Command, Option } from 'commander';
import { addStoreFlags, type StoreFlags, withStore } from '../data-folder.ts';
import { fileError, isSameFile } from '../files.ts';
import { UsageError } from '../flags.ts';
import { addInventoryFlags, type InventoryFlags, readInventoryFile } from '../inventory-flags.ts';
import { Progress } from '../output/progress.ts';
import { addPipelineFlags, type PipelineFlags } from '../pipeline-flags.ts';
import { storeCaptures } from '../uploads.ts';

type ReportFlags = PipelineFlags &
  StoreFlags &
  InventoryFlags &
  Partial<Record<'cell' | 'site' | 'region' | 'from' | 'to' | 'out' | 'inventory', string>> & {
    format?: Format;
    json?: boolean;
  };

const BY_EXTENSION: Record<string, Format> = {
  '.csv': 'csv',
  '.json': 'json',
  '.html': 'html',
  '.htm': 'html',
};

function formatOf({ format, json, out = '' }: ReportFlags): Format {
  if (json && format && format !== 'json')
    throw new UsageError(`give --json or --format ${format}, not both`);
  return json ? 'json' : (format ?? BY_EXTENSION[extname(out).toLowerCase()] ?? 'table');
}

async function requestOf({ cell, site, region, from, to }: ReportFlags): Promise<ReportRequest> {
  const { reportQuery } = await import('@cellmos/api/contract');
  const { data, error } = reportQuery
    .omit({ format: true })
    .safeParse({ cell, site, region, from, to });
  if (data) return data;
  throw new UsageError(
    error.issues.map(({ path, message }) => `--${path.join()}: ${message}`).join('; '),
  );
}

async function storedInventory(flags: StoreFlags): Promise<InventoryCell[]> {
  if (!flags.data && !flags.clickhouse) return [];
  const { listInventory } = await import('@cellmos/store');
  return withStore(flags, {
    direct: (store) => listInventory(store.database),
    served: async (ask) => (await ask<InventoryCellsResponse>('inventory/cells')).cells,
  });
}

/** The captures go through a store of their own. One that the flags name lends its inventory. */
async function fromCaptures(
  files: string[],
  flags: ReportFlags,
  request: ReportRequest,
): Promise<Report> {
  const { buildReport, importInventory } = await import('@cellmos/report');
  const { openTemporaryStore, saveInventory } = await import('@cellmos/store');
  const inputs = await openCaptures(files);
  const inventoryFile = flags.inventory && (await readInventoryFile(flags.inventory, flags));
  const inventory = await storedInventory(flags);
  const store = await openTemporaryStore();
  // A signal takes effect once the store's folder has been removed.
  const stop = new AbortController();
  const interrupt = (name: NodeJS.Signals): void => stop.abort(name);
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  if (files.includes('-')) stop.signal.addEventListener('abort', () => process.stdin.destroy());
  try {
    const progress = new Progress(inputs);
    const capture = await storeCaptures(store, inputs, flags, {
      onChunk: () => progress.update(),
      signal: stop.signal,
    });
    progress.end();
    stop.signal.throwIfAborted();
    await saveInventory(store.database, inventory);
    const imported = inventoryFile && (await importInventory(store.database, ...inventoryFile));
    const report = await buildReport(store, request);
    return {
      ...report,
      sources: inputs.map(({ name }) => basename(name)),
      warnings: [...capture.warnings, ...(imported ? imported.warnings : []), ...report.warnings],
    };
  } finally {
    await store.close();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    if (stop.signal.aborted) process.kill(process.pid, stop.signal.reason as NodeJS.Signals);
  }
}

async function fromStore(flags: ReportFlags, request: ReportRequest): Promise<Report> {
  if (!flags.data && !flags.clickhouse)
    throw new UsageError('give capture files, --data DIR or --clickhouse URL');
  if (flags.inventory) {
    throw new UsageError(
      '--inventory goes with capture files; for a store, use cellmos cells import',
    );
  }
  const { buildReport } = await import('@cellmos/report');
  return withStore(flags, {
    direct: (store) => buildReport(store, request),
    served: (ask) => ask<Report>('report', { ...request, format: 'json' }),
  });
}

async function report(files: string[], flags: ReportFlags): Promise<void> {
  const { out } = flags;
  if (out && [...files, flags.inventory ?? ''].some((file) => isSameFile(file, out))) {
    throw new UsageError(`--out would overwrite ${out}, which is an input`);
  }
  const format = formatOf(flags);
  const request = await requestOf(flags);
  const { InventoryError, renderReport, ReportError } = await import('@cellmos/report');
  const { StoreError } = await import('@cellmos/store');
  const making = files.length > 0 ? fromCaptures(files, flags, request) : fromStore(flags, request);
  const result = await making.catch((error: unknown) => {
    const isForUser = [ReportError, InventoryError, StoreError].some(
      (kind) => error instanceof kind,
    );
    throw isForUser ? new UsageError((error as Error).message) : error;
  });
  if (out && out !== '-') {
    const text = await renderReport(result, format, { asFile: true });
    await writeFile(out, text).catch((error: unknown) =>
      Promise.reject(fileError('write', out, error)),
    );
    process.stderr.write(`Wrote ${out}\n`);
  } else {
    process.stdout.write(await renderReport(result, format));
  }
  for (const warning of result.warnings) process.stderr.write(`Warning: ${warning}\n`);
}

export function reportCommand(): Command {
  const command = new Command('report')
    .description('report on cells, worst first, with the cause of each fault')
    .argument('[files...]', 'captures to report on; without them, a store is read');
  addStoreFlags(command)
    .option('--cell <id>', 'only this cell, by its id or its name')
    .option('--site <name>', 'only this site of the inventory')
    .option('--region <name>', 'only this region of the inventory')
    .option('--from <time>', 'the start, as 2026-01-31T09:00:00Z (default: that of the traffic)')
    .option('--to <time>', 'the end (default: that of the traffic)')
    .addOption(
      new Option('--format <format>', 'default: by the extension of --out, or else table').choices([
        'table',
        'csv',
        'json',
        'html',
      ]),
    )
    .option('--json', 'the same as --format json')
    .option('--out <file>', 'write the report here instead of printing it')
    .option('--inventory <file>', 'a cell inventory, for a report on captures');
  return addPipelineFlags(addInventoryFlags(command)).action(report);
}
