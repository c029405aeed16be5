/** One row of the benchmark's table. */
export interface Figure {
  name: string;
  measured: string;
  target: string;
}
