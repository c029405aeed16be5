/** MCC-MNC-decimal id. The MNC stays text, since 01 is not 001. An id of zero names no cell. */
export function cellName(mcc: string, mnc: string, id: number, area?: number): string {
  if (id === 0) return '';
  return (area === undefined ? [mcc, mnc, id] : [mcc, mnc, area, id]).join('-');
}
