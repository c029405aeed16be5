import { printable } from '../text-table.ts';

/** The file cannot be imported. The message is one line, and names the row where there is one. */
export class InventoryError extends Error {
  override name = 'InventoryError';
}

const QUOTED_LENGTH = 60;

/** A value from the file, fit for a one-line message on a terminal. */
export function quoted(value: string): string {
  const text = printable(value);
  return `"${text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text}"`;
}

export function rowError(row: number, cause: string): InventoryError {
  return new InventoryError(`row ${row}: ${cause}`);
}
