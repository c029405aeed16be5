export { CellsView as default } from '../../views/cells.tsx';

export const metadata = { title: 'Cells' };
