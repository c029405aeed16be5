export { CallsView as default } from '../../views/calls.tsx';

export const metadata = { title: 'Calls' };
