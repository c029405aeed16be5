/** Tells other commands where the process that holds a data folder answers. Returns the undoing. */
export async function announceServer(_dataDir: string, _url: string): Promise<() => Promise<void>> {
  return async () => undefined;
}
