import type { ReactNode } from 'react';
import { Message } from '../ui/message.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { useParam } from '../url/params.ts';

interface Props {
  noun: string;
  listPath: string;
  children: (id: string) => ReactNode;
}

/** A static export has no page for each cell or call, so the id is in the query string. */
export function WithId({ noun, listPath, children }: Props): ReactNode {
  const id = useParam('id');
  if (id) return children(id);
  return (
    <Message title={`This address names no ${noun}`}>
      <PageLink path={listPath}>Choose one from the list</PageLink>
    </Message>
  );
}
