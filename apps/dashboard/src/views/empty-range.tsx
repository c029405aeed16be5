import type { ReactNode } from 'react';
import { useStatus } from '../api/status.ts';
import { formatPeriod } from '../format/times.ts';
import { Message } from '../ui/message.tsx';
import { useZone } from '../url/params.ts';

export function EmptyRange({ title }: { title: string }): ReactNode {
  const data = useStatus().data?.data;
  const zone = useZone();
  return (
    <Message title={title}>
      {data && `The stored data runs from ${formatPeriod(data.fromUs, data.toUs, zone)}.`}
    </Message>
  );
}
