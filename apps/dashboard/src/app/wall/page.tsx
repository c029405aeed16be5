export { WallView as default } from '../../views/wall.tsx';

export const metadata = { title: 'Wall screen' };
