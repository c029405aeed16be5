import type { Database } from './database.ts';

/** What the store remembers about itself. */
export type Fact = 'origin' | 'identity-key' | 'rollup-version';

export async function readFact(database: Database, name: Fact): Promise<string | undefined> {
  const [fact] = await database.select<{ value: string }>(
    'SELECT value FROM facts FINAL WHERE name = {name:String}',
    { name },
  );
  return fact?.value;
}

export function writeFact(database: Database, name: Fact, value: string): Promise<void> {
  return database.run('INSERT INTO facts SELECT {name:String}, {value:String}', { name, value });
}
