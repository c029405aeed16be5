/** The store cannot be used as asked. The message is one line, written for whoever runs it. */
export class StoreError extends Error {
  override name = 'StoreError';
}

export function firstLine(error: unknown): string {
  const text = error instanceof Error ? error.message || error.name : String(error);
  return text.split('\n', 1).join('').slice(0, 300).trim();
}

/** Whether the system or the engine refused for lack of room. */
export function isOutOfSpace(error: unknown): boolean {
  return /not enough space|no space left on device|disk quota exceeded/i.test(firstLine(error));
}
