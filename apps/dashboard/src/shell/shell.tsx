'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { FeedState } from './feed-state.tsx';
import { Navigation } from './navigation.tsx';
import { Notices } from './notices.tsx';
import { Preferences } from './preferences.tsx';

function createClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      queries: {
        // The next refresh is the retry, and a failure should show at once.
        retry: false,
        // A browser on a closed network may believe that it is offline.
        networkMode: 'always',
      },
    },
  });
}

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(createClient);
  return (
    <QueryClientProvider client={client}>
      <a className="skip-link" href="#content">
        Skip to the content
      </a>
      <header className="top-bar">
        <Navigation />
        <FeedState />
        <Preferences />
      </header>
      <main id="content" className="stack">
        <Notices />
        {children}
      </main>
    </QueryClientProvider>
  );
}
