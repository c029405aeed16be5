import type { CaptureInput } from '@cellmos/probe';

const QUIET_MS = 1000;
/** A terminal redraws one line often. A log gets a new line now and then. */
const INTERVAL_MS = process.stderr.isTTY ? 200 : 5000;
const CLEAR_LINE = '\r\x1b[K';

/** Shows on stderr how far the reading is, once it has taken more than a second. */
export class Progress {
  private dueMs = performance.now() + QUIET_MS;
  private shown = false;

  constructor(private readonly inputs: CaptureInput[]) {}

  update(): void {
    if (this.inputs.length === 0 || performance.now() < this.dueMs) return;
    this.dueMs = performance.now() + INTERVAL_MS;
    const total = (of: (input: CaptureInput) => number | undefined): number =>
      this.inputs.reduce((sum, input) => sum + (of(input) || 0), 0);
    const readBytes = total((input) => input.readBytes?.());
    const sizeBytes = this.inputs.every((input) => input.sizeBytes)
      ? total((input) => input.sizeBytes)
      : 0;
    const share = sizeBytes > 0 ? ` (${Math.floor((100 * readBytes) / sizeBytes)}%)` : '';
    const text = `Read ${Math.round(readBytes / 1e6)} MB${share}`;
    process.stderr.write(process.stderr.isTTY ? `${CLEAR_LINE}${text}` : `${text}\n`);
    this.shown = true;
  }

  end(): void {
    if (this.shown && process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
  }
}
