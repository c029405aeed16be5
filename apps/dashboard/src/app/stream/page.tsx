export { StreamView as default } from '../../views/stream.tsx';

export const metadata = { title: 'Stream' };
