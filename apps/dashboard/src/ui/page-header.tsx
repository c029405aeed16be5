import type { Range } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { RangePicker } from './range-picker.tsx';

interface Props {
  title: string;
  children?: ReactNode;
}

export function PageHeader({ title, children }: Props): ReactNode {
  return (
    <header className="page-header">
      <h1>{title}</h1>
      {children}
    </header>
  );
}

/** For a page that follows the time range. `range` is the one that its answer covers. */
export function RangeHeader(props: Props & { range: Range | null | undefined }): ReactNode {
  const { title, range, children } = props;
  return (
    <PageHeader title={title}>
      {children}
      <div className="inline page-header-end">
        <RangePicker shown={range ?? null} />
      </div>
    </PageHeader>
  );
}
