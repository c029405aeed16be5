// Inputs whose values are kept in the URL.
import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import { setParams, useParam, type ParamChanges } from '../url/params.ts';

const REST_MS = 400;
/** Browsers refuse a page that rewrites its address much more often. */
const SLIDING_STEP_MS = 120;

interface FieldProps {
  label: string;
  param: string;
  /** The value while the URL has none. */
  fallback: number | string;
  unit?: string;
  hint?: string;
  /** Makes it a number with a slider. The box beside it takes values beyond these too. */
  slider?: { min: number; max: number; step: number };
  /** Each value costs the server work, so a slider counts only once it rests. */
  isCostly?: boolean;
}

export function Field(props: FieldProps): ReactNode {
  const { label, param, fallback, unit, hint, slider, isCostly } = props;
  const id = useId();
  const settled = useParam(param) || String(fallback);
  const [draft, setDraft] = useState<string | null>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  const latest = useRef('');
  if (draft === settled) setDraft(null);
  useEffect(() => () => clearTimeout(timer.current), []);

  function change(text: string, when: 'at-rest' | 'meanwhile'): void {
    setDraft(text);
    latest.current = text;
    if (when === 'meanwhile' && timer.current !== undefined) return;
    clearTimeout(timer.current);
    timer.current = setTimeout(
      () => {
        timer.current = undefined;
        if (latest.current !== '') setParams({ [param]: latest.current }, 'replace');
      },
      when === 'at-rest' ? REST_MS : SLIDING_STEP_MS,
    );
  }

  function restoreIfEmpty(): void {
    if (draft !== '') return;
    setDraft(null);
    setParams({ [param]: null }, 'replace');
  }

  return (
    <div className="field">
      <label htmlFor={id} title={hint}>
        {label}
      </label>
      {slider && (
        <input
          {...slider}
          type="range"
          aria-label={`${label} slider`}
          value={draft || settled}
          onChange={({ target }) => change(target.value, isCostly ? 'at-rest' : 'meanwhile')}
        />
      )}
      <input
        id={id}
        className="control"
        {...(slider && { type: 'number', min: slider.min, step: 'any' })}
        value={draft ?? settled}
        onChange={({ target }) => change(target.value, 'at-rest')}
        onBlur={restoreIfEmpty}
      />
      <span className="muted">{unit}</span>
    </div>
  );
}

interface ChoiceProps {
  label: string;
  param: string;
  value: string;
  choices: [value: string, label: string][];
  /** What a new choice makes void. */
  clears?: readonly string[];
}

function cleared(params: readonly string[]): ParamChanges {
  return Object.fromEntries(params.map((name) => [name, null]));
}

export function ChoiceField({ label, param, value, choices, clears = [] }: ChoiceProps): ReactNode {
  const id = useId();
  const isListed = choices.some(([choice]) => choice === value);
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        className="control"
        value={value}
        onChange={({ target }) => setParams({ ...cleared(clears), [param]: target.value })}
      >
        {!isListed && <option>{value}</option>}
        {choices.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function ResetButton({ params }: { params: readonly string[] }): ReactNode {
  return (
    <button className="control small" type="button" onClick={() => setParams(cleared(params))}>
      Reset
    </button>
  );
}
