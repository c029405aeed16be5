export {
  countInventory,
  type InventoryCell,
  type InventoryChange,
  listInventory,
  type NewInventoryCell,
  saveInventory,
} from './cells.ts';
