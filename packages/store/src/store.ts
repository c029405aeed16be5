import type { Database } from './database.ts';
import { connectEmbedded, diskFullLine, isDiskFull } from './embedded.ts';
import { readFact, writeFact } from './facts.ts';
import { migrate } from './migrations/migrate.ts';
import { dataExtent } from './queries/range.ts';
import { connectRemote } from './remote.ts';
import { Refresher } from './rollup/refresher.ts';
import { firstLine, StoreError } from './store-error.ts';
import { DEFAULT_LIMITS, RowWriter, type WriterLimits } from './writer.ts';

export interface StoreSettings {
  /** Told of failures in the background. The work is tried again, and no row is dropped. */
  onError?: (error: Error) => void;
  limits?: Partial<WriterLimits>;
}

export type StoreOptions = ({ dataDir: string } | { url: string }) & StoreSettings;

export type Origin = 'real' | 'synthetic';

export class Store {
  readonly writer: RowWriter;
  private readonly refresher: Refresher;
  private readonly dataDir: string | undefined;

  /** `database` is what the query functions take. */
  constructor(
    readonly database: Database,
    private readonly name: string,
    options: StoreOptions,
  ) {
    const { onError = () => undefined, limits } = options;
    this.dataDir = 'dataDir' in options ? options.dataDir : undefined;
    this.refresher = new Refresher(database, onError);
    this.writer = new RowWriter(
      database,
      { written: () => this.refresher.refreshSoon(), failed: onError },
      { ...DEFAULT_LIMITS, ...limits },
    );
  }

  get lastRefreshMs(): number {
    return this.refresher.lastDurationMs;
  }

  get refreshProblem(): Error | undefined {
    return this.refresher.problem;
  }

  /** Says so while a data folder's disk is full. */
  get diskProblem(): string | undefined {
    return this.dataDir && isDiskFull(this.dataDir) ? diskFullLine(this.dataDir) : undefined;
  }

  /** Resolves once queries reflect every row given so far, and any left by a crash. */
  async refresh(): Promise<void> {
    await this.writer.flush();
    await this.refresher.refresh();
  }

  /** The same in the background, for what another process may have left undone. */
  refreshSoon(): void {
    this.refresher.refreshSoon();
  }

  async isSynthetic(): Promise<boolean> {
    return (await readFact(this.database, 'origin')) === 'synthetic';
  }

  /** Declares what is about to be written, and refuses if the store holds the other kind. */
  async expect(origin: Origin): Promise<void> {
    const held: Origin = (await this.isSynthetic()) ? 'synthetic' : 'real';
    if (held === origin) return;
    if (await dataExtent(this.database)) {
      throw new StoreError(
        `${this.name} holds ${held} traffic, and ${origin} traffic cannot be mixed with it`,
      );
    }
    await writeFact(this.database, 'origin', origin);
  }

  /** Remembers the first identity key by a fingerprint, and says whether this is that key. */
  async beganWithKey(fingerprint: string): Promise<boolean> {
    const first = await readFact(this.database, 'identity-key');
    if (first === undefined) await writeFact(this.database, 'identity-key', fingerprint);
    return (first ?? fingerprint) === fingerprint;
  }

  /** Writes what is buffered. Rollups that are still due are left to the next `refresh`. */
  async close(): Promise<void> {
    try {
      await this.refresher.stop();
      await this.writer.close();
    } finally {
      await this.database.close();
    }
  }
}

/** Opens a data folder or a server, and brings its schema up to date. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const [database, name] =
    'dataDir' in options
      ? [await connectEmbedded(options.dataDir), options.dataDir]
      : [await connectRemote(options.url), `the database at ${new URL(options.url).origin}`];
  try {
    await migrate(database, name);
    // A folder has one process at a time, so whoever holds a lease in it has died.
    if ('dataDir' in options) await database.run('TRUNCATE TABLE alert_leases');
  } catch (cause) {
    await database.close();
    if (cause instanceof StoreError) throw cause;
    throw new StoreError(`cannot prepare ${name}: ${firstLine(cause)}`, { cause });
  }
  return new Store(database, name, options);
}
