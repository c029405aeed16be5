import type { Metadata } from 'next';
import { Suspense, type ReactNode } from 'react';
import { Shell } from '../shell/shell.tsx';
import { THEME_SCRIPT } from '../shell/theme-script.ts';
import '../styles/tokens.css';
import '../styles/base.css';
import '../styles/shell.css';
import '../styles/panels.css';
import '../styles/tables.css';
import '../styles/views.css';
import '../styles/planning.css';
import '../styles/map.css';
import '../styles/wall.css';

export const metadata: Metadata = {
  title: { default: 'Overview · cellmos', template: '%s · cellmos' },
  description: 'VoLTE voice quality, cell by cell',
};

export default function Layout({ children }: { children: ReactNode }): ReactNode {
  return (
    <html lang="en" suppressHydrationWarning>
      <head>
        <script dangerouslySetInnerHTML={{ __html: THEME_SCRIPT }} />
      </head>
      <body>
        <noscript>The cellmos dashboard needs JavaScript.</noscript>
        {/* Every view depends on the query string, which a static export cannot know. */}
        <Suspense>
          <Shell>{children}</Shell>
        </Suspense>
      </body>
    </html>
  );
}
