import type { ReactNode } from 'react';
import { Message } from '../ui/message.tsx';

export const metadata = { title: 'No such page' };

export default function NotFound(): ReactNode {
  return <Message title="No such page">Check the address, or choose a page above.</Message>;
}
