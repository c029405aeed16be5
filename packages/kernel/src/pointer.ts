/** An address that the kernel exports. */
export interface Pointer {
  value: number;
}
