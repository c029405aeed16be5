export {
  countInventory,
  type InventoryCell,
  type InventoryChange,
  listInventory,
  type NewInventoryCell,
  saveInventory,
  seenNetworks,
} from './cells.ts';
export { callIdsOf, NO_FIGURES, reportFigures, type ScopeFigures } from './report-figures.ts';
export { findPlaces, type Place, type Scope } from './scope.ts';
