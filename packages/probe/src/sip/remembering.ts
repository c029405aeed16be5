import { ownText } from './text.ts';

const MAX_REMEMBERED_CHARACTERS = 2048;

/** Remembers what `read` makes of a text. At `maxTexts` it forgets them all. */
export function remembering<Result extends object | string | null>(
  maxTexts: number,
  read: (text: string) => Result,
): (text: string) => Result {
  const known = new Map<string, Result>();
  return (text) => {
    let result = known.get(text);
    if (result !== undefined) return result;
    result = read(text);
    if (text.length > MAX_REMEMBERED_CHARACTERS) return result;
    if (known.size === maxTexts) known.clear();
    known.set(ownText(text), result);
    return result;
  };
}
