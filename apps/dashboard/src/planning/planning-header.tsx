import type { Range } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { PageHeader, RangeHeader } from '../ui/page-header.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { useParam } from '../url/params.ts';

const PAGES = { Prediction: '/predict/', 'Sleep planner': '/sleep/' };

/** The time range matters, and shows, only when a cell's measurements are in use. */
export function PlanningHeader(props: {
  title: keyof typeof PAGES;
  range: Range | null | undefined;
}): ReactNode {
  const { title, range } = props;
  const cell = useParam('cell');
  const tabs = (
    <nav className="inline tabs" aria-label="Planning">
      {Object.entries(PAGES).map(([name, path]) => (
        <PageLink
          key={path}
          className="control"
          path={path}
          params={{ cell }}
          aria-current={name === title ? 'page' : undefined}
        >
          {name}
        </PageLink>
      ))}
    </nav>
  );
  return cell ? (
    <RangeHeader title="Planning" range={range}>
      {tabs}
    </RangeHeader>
  ) : (
    <PageHeader title="Planning">{tabs}</PageHeader>
  );
}
