export { SourcesView as default } from '../../views/sources.tsx';

export const metadata = { title: 'Sources' };
