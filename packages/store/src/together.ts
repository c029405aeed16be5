/** `Promise.all`, except that a failure waits for the others, so that no statement outlives it. */
export async function together(jobs: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(jobs);
  await Promise.all(jobs);
}
