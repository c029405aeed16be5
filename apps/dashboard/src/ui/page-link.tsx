import Link from 'next/link';
import type { AnchorHTMLAttributes, ReactNode } from 'react';
import { useHref, type ParamChanges } from '../url/params.ts';

interface Props extends AnchorHTMLAttributes<HTMLAnchorElement> {
  path: string;
  params?: ParamChanges;
}

/** A link that keeps the time range and zone. */
export function PageLink({ path, params, ...anchor }: Props): ReactNode {
  return <Link {...anchor} href={useHref(path, params)} prefetch={false} />;
}
