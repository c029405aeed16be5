import type { ReactNode } from 'react';
import { formatNumber } from '../format/numbers.ts';
import type { Paging } from '../url/paging.ts';
import { setParams } from '../url/params.ts';

export function Pager({ paging, total }: { paging: Paging; total: number }): ReactNode {
  const { param, limit, offset } = paging;
  const page = offset / limit + 1;
  const lastPage = Math.max(1, Math.ceil(total / limit));
  if (page === 1 && lastPage === 1) return null;

  const button = (label: string, target: number): ReactNode => (
    <button
      className="control"
      type="button"
      disabled={target < 1 || target > lastPage}
      onClick={() => setParams({ [param]: target === 1 ? null : String(target) })}
    >
      {label}
    </button>
  );
  return (
    <div className="pager">
      <span className="muted">
        Page {formatNumber(page)} of {formatNumber(lastPage)}
      </span>
      {button('Previous', Math.min(page - 1, lastPage))}
      {button('Next', page + 1)}
    </div>
  );
}
