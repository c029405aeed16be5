import { useMutation, useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { rangeValues } from '../api/queries.ts';
import { send, type QueryValues } from '../api/request.ts';
import { useTimeRange } from '../url/time-range.ts';

/** The browser reads the file from its URL some time after the click. */
const KEPT_MS = 60_000;

async function download(values: QueryValues): Promise<void> {
  const response = await send('report', values, { signal: null });
  const link = document.createElement('a');
  link.download =
    /filename="([^"]+)"/.exec(response.headers.get('content-disposition') ?? '')?.[1] ?? 'report';
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MS);
}

/** Downloads a report for the page's time range. `values` give its scope and format. */
export function ReportButton(props: {
  values: QueryValues;
  disabled?: boolean;
  children: string;
}): ReactNode {
  const { values, disabled, children } = props;
  const client = useQueryClient();
  const range = useTimeRange();
  const { mutate, isPending, error } = useMutation({
    mutationFn: async () => download({ ...values, ...(await rangeValues(range, client)) }),
  });
  return (
    <span className="inline">
      <button
        className="control"
        type="button"
        disabled={isPending || disabled}
        onClick={() => mutate()}
      >
        {isPending ? 'Preparing…' : children}
      </button>
      {error && <span role="alert">No report: {error.message}</span>}
    </span>
  );
}
