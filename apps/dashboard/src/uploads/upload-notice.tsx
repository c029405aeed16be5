import type { CaptureResponse, ImportResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { formatCount, formatNumber } from '../format/numbers.ts';
import { PageLink } from '../ui/page-link.tsx';
import { useUploads, type Uploaded } from './uploads.tsx';

function Capture({ packets, calls, range }: CaptureResponse): ReactNode {
  if (!range) return `${formatCount(packets, 'packet')}, with neither SIP calls nor RTP streams.`;
  return (
    <>
      {formatCount(packets, 'packet')}, {formatCount(calls, 'call')}.{' '}
      <PageLink
        path="/"
        params={{ last: null, from: String(range.fromUs), to: String(range.toUs) }}
      >
        Show its time range
      </PageLink>
    </>
  );
}

function Inventory({ imported, positioned, removed, total, seen }: ImportResponse): ReactNode {
  return (
    <>
      {formatCount(imported, 'cell')} imported, {formatNumber(positioned)} with a position
      {removed > 0 && `; ${formatNumber(removed)} removed`}. Traffic has named {formatNumber(seen)}{' '}
      of the {formatNumber(total)} now listed. <PageLink path="/map/">Show the map</PageLink>
    </>
  );
}

function Result({ result }: { result: Uploaded }): ReactNode {
  if ('error' in result) {
    return (
      <p>
        <strong>{result.name} was not taken.</strong> {result.error}
      </p>
    );
  }
  const { warnings } = 'capture' in result ? result.capture : result.inventory;
  return (
    <>
      <p>
        <strong>{result.name}:</strong>{' '}
        {'capture' in result ? (
          <Capture {...result.capture} />
        ) : (
          <Inventory {...result.inventory} />
        )}
      </p>
      {warnings.map((warning, index) => (
        <p key={index}>Warning: {warning}</p>
      ))}
    </>
  );
}

export function UploadNotice(): ReactNode {
  const { isPending, variables, data, reset } = useUploads();
  if (isPending) {
    return (
      <p className="notice" data-tone="info" role="status">
        Reading {variables.files.map(({ name }) => name).join(', ')}…
      </p>
    );
  }
  if (!data) return null;
  const hasFailed = data.some((result) => 'error' in result);
  return (
    <div
      className="notice dismissable"
      data-tone={hasFailed ? 'bad' : 'info'}
      role={hasFailed ? 'alert' : 'status'}
    >
      <div>
        {data.map((result, index) => (
          <Result key={index} result={result} />
        ))}
      </div>
      <button className="control small" type="button" onClick={reset}>
        Dismiss
      </button>
    </div>
  );
}
