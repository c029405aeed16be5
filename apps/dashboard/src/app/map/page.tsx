export { MapView as default } from '../../views/map.tsx';

export const metadata = { title: 'Map' };
