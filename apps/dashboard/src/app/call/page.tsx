export { CallView as default } from '../../views/call.tsx';

export const metadata = { title: 'Call' };
