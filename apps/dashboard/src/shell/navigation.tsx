import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { PageLink } from '../ui/page-link.tsx';

const SECTIONS = [
  { label: 'Overview', path: '/', details: [] },
  { label: 'Alerts', path: '/alerts/', details: [] },
  { label: 'Map', path: '/map/', details: [] },
  { label: 'Cells', path: '/cells/', details: ['/cell/'] },
  { label: 'Mobility', path: '/mobility/', details: [] },
  { label: 'Calls', path: '/calls/', details: ['/call/', '/stream/'] },
  { label: 'Planning', path: '/predict/', details: ['/sleep/'] },
  { label: 'Reports', path: '/reports/', details: [] },
  { label: 'Sources', path: '/sources/', details: [] },
];

export function Brand(): ReactNode {
  return (
    <span className="brand">
      <img src="/icon.svg" alt="" />
      cellmos
    </span>
  );
}

export function Navigation(): ReactNode {
  const current = usePathname().replace(/\/?$/, '/');
  return (
    <>
      <Brand />
      <nav aria-label="Main">
        {SECTIONS.map(({ label, path, details }) => (
          <PageLink
            key={path}
            path={path}
            aria-current={[path, ...details].includes(current) ? 'page' : undefined}
          >
            {label}
          </PageLink>
        ))}
      </nav>
    </>
  );
}
