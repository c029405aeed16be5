// Tables for a terminal. Every command loads this, so it is exported apart and imports nothing.

export interface Column<Row> {
  title: string;
  /** Null shows as a dash: not measured. */
  value: (row: Row) => string | number | null | undefined;
  /** Marks a column of numbers, and gives their decimals. */
  digits?: number;
}

/** Text from a capture or a file must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}]/gu, '?');
}

export function formatTable<Row>(columns: Column<Row>[], rows: Row[]): string {
  const aligned = columns.map(({ title, value, digits }) => {
    const texts = [
      title,
      ...rows.map((row) => {
        const cell = value(row) ?? '-';
        return typeof cell === 'number' ? cell.toFixed(digits) : printable(cell);
      }),
    ];
    const width = texts.reduce((widest, text) => Math.max(widest, text.length), 0);
    return texts.map((text) => (digits === undefined ? text.padEnd(width) : text.padStart(width)));
  });
  const line = (index: number): string =>
    aligned
      .map((texts) => texts[index])
      .join('  ')
      .trimEnd();
  return Array.from({ length: rows.length + 1 }, (_, index) => line(index)).join('\n');
}
