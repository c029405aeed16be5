import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';

export function AgainButton({ query }: { query: UseQueryResult }): ReactNode {
  return (
    <button
      className="control small"
      type="button"
      title="This panel does not refresh by itself"
      disabled={query.isFetching}
      onClick={() => void query.refetch()}
    >
      Recalculate
    </button>
  );
}
