import type { InventoryCellsResponse } from '@cellmos/api/contract';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { createContext, use, useMemo, type ReactNode } from 'react';
import { request } from '../api/request.ts';

export type InventoryCell = InventoryCellsResponse['cells'][number];

/** The list can run to megabytes, and seldom changes. */
const REFRESH_MS = 5 * 60_000;
const RETRY_MS = 15_000;

export function useInventoryQuery(): UseQueryResult<InventoryCellsResponse> {
  return useQuery({
    queryKey: ['data', 'inventory'],
    queryFn: () => request<InventoryCellsResponse>('inventory/cells'),
    staleTime: REFRESH_MS,
    refetchInterval: ({ state }) => (state.data?.cells.length ? REFRESH_MS : RETRY_MS),
  });
}

const Cells = createContext<ReadonlyMap<string, InventoryCell>>(new Map());

export function InventoryProvider({ children }: { children: ReactNode }): ReactNode {
  const cells = useInventoryQuery().data?.cells;
  const byId = useMemo(() => new Map(cells?.map((entry) => [entry.cell, entry])), [cells]);
  return <Cells value={byId}>{children}</Cells>;
}

/** By cell id. It is empty until it has loaded, and pages must work without it. */
export function useInventory(): ReadonlyMap<string, InventoryCell> {
  return use(Cells);
}

/** The address, where a "cell" stands for speech that is known only by its base station. */
export function baseStationOf(cell: string): string | null {
  return cell.startsWith('@') ? cell.slice(1) : null;
}

const CELL_ID = /\b\d{3}-\d{2,3}-\d+\b/g;

/** A sentence from the server, with cells called by their names. */
export function Named({ text }: { text: string }): ReactNode {
  const inventory = useInventory();
  return text.replace(CELL_ID, (cell) => inventory.get(cell)?.name ?? cell);
}
