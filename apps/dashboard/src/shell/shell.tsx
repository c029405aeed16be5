'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { usePathname } from 'next/navigation';
import { useState, type ReactNode } from 'react';
import { InventoryProvider } from '../inventory/inventory.tsx';
import { SignedIn } from '../session/session.tsx';
import { isSignInPath } from '../session/sign-in-address.ts';
import { UploadNotice } from '../uploads/upload-notice.tsx';
import { UploadProvider } from '../uploads/uploads.tsx';
import { FeedState } from './feed-state.tsx';
import { Brand, Navigation } from './navigation.tsx';
import { Notices, StalledNotice } from './notices.tsx';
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
      mutations: { networkMode: 'always' },
    },
  });
}

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(createClient);
  // Everything else in the frame asks for data, which would be refused.
  if (isSignInPath(usePathname())) {
    return (
      <QueryClientProvider client={client}>
        <header className="top-bar bare">
          <Brand />
        </header>
        <main>{children}</main>
      </QueryClientProvider>
    );
  }
  return (
    <QueryClientProvider client={client}>
      <a className="skip-link" href="#content">
        Skip to the content
      </a>
      <header className="top-bar">
        <Navigation />
        <FeedState />
        <div className="inline">
          <Preferences />
          <SignedIn />
        </div>
      </header>
      <main id="content" className="stack">
        <StalledNotice />
        <Notices />
        <UploadProvider>
          <UploadNotice />
          <InventoryProvider>{children}</InventoryProvider>
        </UploadProvider>
      </main>
    </QueryClientProvider>
  );
}
