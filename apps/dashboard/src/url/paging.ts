import { useParam } from './params.ts';

export interface Paging {
  /** The URL parameter that holds the page number. */
  param: string;
  limit: number;
  offset: number;
}

export function usePaging(param: string, limit: number): Paging {
  const page = Number(useParam(param));
  return { param, limit, offset: Number.isInteger(page) && page > 1 ? (page - 1) * limit : 0 };
}
