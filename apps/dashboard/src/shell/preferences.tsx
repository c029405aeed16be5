import type { ReactNode } from 'react';
import { setParams, useZone } from '../url/params.ts';
import { chooseTheme, useTheme } from './theme.ts';

export function Preferences(): ReactNode {
  const otherTheme = useTheme() === 'dark' ? 'light' : 'dark';
  return (
    <div className="inline">
      <select
        className="control"
        aria-label="Time zone"
        value={useZone()}
        onChange={({ target }) => setParams({ tz: target.value === 'utc' ? 'utc' : null })}
      >
        <option value="local">Local time</option>
        <option value="utc">UTC</option>
      </select>
      <button className="control" type="button" onClick={() => chooseTheme(otherTheme)}>
        {otherTheme === 'dark' ? 'Dark theme' : 'Light theme'}
      </button>
    </div>
  );
}
