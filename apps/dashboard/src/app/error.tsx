'use client';

import { useEffect, type ReactNode } from 'react';
import { Message } from '../ui/message.tsx';

const RELOAD_MS = 30_000;

/** Nobody stands by a wall screen, so a page that broke reloads by itself. */
export default function Broken({ error }: { error: Error }): ReactNode {
  useEffect(() => {
    const timer = setTimeout(() => location.reload(), RELOAD_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <Message title="This page could not be drawn" role="alert">
      It will reload in {RELOAD_MS / 1000} seconds. The cause: {error.message}
    </Message>
  );
}
