import { useEffect, useId, useRef, type ReactNode } from 'react';
import { setParams, useParam } from '../url/params.ts';

const TYPING_PAUSE_MS = 250;
const MOST_SUGGESTIONS = 50;

interface Props {
  label: string;
  param: string;
  maxLength: number;
  suggestions?: string[];
}

/** A text filter that is kept in the URL. */
export function SearchBox({ label, param, maxLength, suggestions = [] }: Props): ReactNode {
  const listId = useId();
  const value = useParam(param);
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);

  // The URL can also change from outside, as with the Back button. Typing under way wins.
  useEffect(() => {
    const box = input.current;
    if (box && timer.current === undefined && box.value.trim() !== value) box.value = value;
  }, [value]);
  useEffect(() => () => clearTimeout(timer.current), []);

  function search(text: string): void {
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      timer.current = undefined;
      setParams({ [param]: text.trim(), page: null }, 'replace');
    }, TYPING_PAUSE_MS);
  }

  const matching = new Set(
    suggestions.filter((text) => text.toLowerCase().includes(value.toLowerCase())),
  );
  return (
    <>
      <input
        list={matching.size > 0 ? listId : undefined}
        ref={input}
        className="control"
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={maxLength}
        onChange={({ target }) => search(target.value)}
      />
      <datalist id={listId}>
        {[...matching].slice(0, MOST_SUGGESTIONS).map((text) => (
          <option key={text} value={text} />
        ))}
      </datalist>
    </>
  );
}
