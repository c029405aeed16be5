import type { Range } from '@cellmos/api/contract';
import { useState, type ReactNode, type SubmitEvent } from 'react';
import { formatPeriod, parseWallClock, wallClock, zoneName, type Zone } from '../format/times.ts';
import { setParams, useZone, type ParamChanges } from '../url/params.ts';
import { PRESETS, useTimeRange } from '../url/time-range.ts';

function setRange(changes: ParamChanges): void {
  setParams({ last: null, from: null, to: null, page: null, streamPage: null, ...changes });
}

function setFixedRange(fromUs: number, toUs: number): void {
  const [from, to] = [`${wallClock(fromUs, 'utc')}Z`, `${wallClock(toUs, 'utc')}Z`];
  setRange({ from, to });
}

function FixedRangeForm({ shown, zone }: { shown: Range; zone: Zone }): ReactNode {
  const [from, setFrom] = useState(wallClock(shown.fromUs, zone));
  const [to, setTo] = useState(wallClock(shown.toUs, zone));
  const [fromUs, toUs] = [parseWallClock(from, zone), parseWallClock(to, zone)];
  const input = { className: 'control', type: 'datetime-local', step: 1, required: true };

  function apply(event: SubmitEvent): void {
    event.preventDefault();
    setFixedRange(fromUs, toUs);
  }

  return (
    <form className="inline" onSubmit={apply}>
      <input {...input} aria-label="From" value={from} onChange={(e) => setFrom(e.target.value)} />
      to
      <input {...input} aria-label="To" value={to} onChange={(e) => setTo(e.target.value)} />
      {zoneName(shown.toUs, zone)}
      {fromUs >= toUs && <span role="alert">The end must come after the start.</span>}
      <button className="control" disabled={!(fromUs < toUs)}>
        Apply
      </button>
    </form>
  );
}

export function RangePicker({ shown }: { shown: Range | null }): ReactNode {
  const range = useTimeRange();
  const zone = useZone();

  function choose(choice: string): void {
    if (choice === 'fixed' && shown) setFixedRange(shown.fromUs, shown.toUs);
    else setRange({ last: choice });
  }

  return (
    <>
      {range.kind === 'fixed' && shown && (
        <FixedRangeForm key={`${shown.fromUs} ${shown.toUs} ${zone}`} shown={shown} zone={zone} />
      )}
      {range.kind !== 'fixed' && shown && (
        <span className="muted">{formatPeriod(shown.fromUs, shown.toUs, zone)}</span>
      )}
      <select
        className="control"
        aria-label="Time range"
        value={range.kind === 'last' ? range.key : range.kind}
        onChange={({ target }) => choose(target.value)}
      >
        <option value="all">All data</option>
        {PRESETS.map(({ key, label }) => (
          <option key={key} value={key}>
            {label}
          </option>
        ))}
        <option value="fixed" disabled={!shown}>
          Fixed range
        </option>
      </select>
    </>
  );
}
