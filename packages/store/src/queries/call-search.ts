// Everything that finds a call by its Call-ID or its subscribers: what is indexed, and what is asked.
import type { Condition } from './range.ts';

/** Over a row of `call_records`. */
export const SEARCH_TEXT = `lowerUTF8(arrayStringConcat(
  arrayConcat([callId, ifNull(caller.identity, ''), ifNull(callee.identity, '')], legs), '\\n'))`;

const PHONE_NUMBER = /^\+?[\d\s().-]*\d[\d\s().-]*$/;

/**
 * Over a row of `calls`. Each line of `text` is an alternative. A number is also found as people
 * write it: "+1 (555) 010-0199".
 */
export function matchesSearch(text: string): Condition {
  const spellings = text
    .split('\n')
    .filter(Boolean)
    .flatMap((line) => (PHONE_NUMBER.test(line) ? [line, line.replace(/\D/g, '')] : line));
  return {
    sql: 'arrayExists(text -> position(searchText, lowerUTF8(text)) > 0, {spellings:Array(String)})',
    bindings: { spellings },
  };
}
