/** No field of a message is kept longer than this. */
const MAX_FIELD_CHARACTERS = 256;
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** A slice keeps its whole parent alive. Slicing a concatenation makes a small parent first. */
export function ownText(slice: string): string {
  return ` ${slice}`.slice(1);
}

/**
 * A field that outlives its message, which is read as Latin-1. SIP is UTF-8, but some phones send
 * Latin-1.
 */
export function keepText(latin1: string): string {
  const text = latin1.slice(0, MAX_FIELD_CHARACTERS);
  if (!/[\x80-\xff]/.test(text)) return ownText(text);
  const bytes = Buffer.from(text, 'latin1');
  try {
    return utf8.decode(bytes);
  } catch {
    return bytes.toString('latin1');
  }
}

/** Makes a reader of one `;name=value` parameter, quoted or not. */
export function parameterReader(name: string): (header: string) => string {
  const pattern = new RegExp(`(?:^|;)\\s*${name}\\s*=\\s*(?:"([^"]*)"|([^;,\\s]*))`, 'i');
  return (header) => {
    const match = pattern.exec(header);
    return match?.[1] ?? match?.[2] ?? '';
  };
}
