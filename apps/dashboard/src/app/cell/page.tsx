export { CellView as default } from '../../views/cell.tsx';

export const metadata = { title: 'Cell' };
