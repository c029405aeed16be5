import type { Call } from './call.ts';

const MAX_CALLS = 500_000;
/** After its end, a call is kept for its last summaries and reports. */
const KEEP_ENDED_US = 150_000_000;
/** A call whose end was missed: once its media has stopped, or while it rings. */
const KEEP_SILENT_US = 600_000_000;
/** An answered call whose media goes to another consumer shows no sign of life here. */
const KEEP_UNHEARD_US = 2 * 3_600_000_000;
const NO_CALLS: Call[] = [];

function expiryUs(call: Call): number {
  const lastUs = Math.max(call.lastEventUs, call.lastMediaUs ?? 0);
  const { endUs, outcome } = call.view;
  if (endUs !== null) return lastUs + KEEP_ENDED_US;
  return (
    lastUs +
    (outcome === 'answered' && call.lastMediaUs === undefined ? KEEP_UNHEARD_US : KEEP_SILENT_US)
  );
}

/** The calls in progress, each under several names: Call-IDs, media addresses and the like. */
export class CallTable {
  /** Calls that went because the table was full. */
  overflowed = 0;
  private readonly calls = new Set<Call>();
  private readonly byName = new Map<string, Call[]>();

  get size(): number {
    return this.calls.size;
  }

  named(name: string): Call[] {
    return this.byName.get(name) ?? NO_CALLS;
  }

  list(call: Call, name: string): void {
    if (call.names.has(name)) return;
    this.calls.add(call);
    call.names.add(name);
    const listed = this.byName.get(name);
    if (listed) listed.push(call);
    else this.byName.set(name, [call]);
    if (this.calls.size > MAX_CALLS) this.dropOldest();
  }

  unlist(call: Call, name: string): void {
    const others = this.named(name).filter((other) => other !== call);
    if (others.length > 0) this.byName.set(name, others);
    else this.byName.delete(name);
    call.names.delete(name);
  }

  remove(call: Call): void {
    for (const name of call.names) this.unlist(call, name);
    this.calls.delete(call);
  }

  expire(nowUs: number): void {
    for (const call of this.calls) {
      if (nowUs > call.lastEventUs + KEEP_ENDED_US && nowUs > expiryUs(call)) this.remove(call);
    }
  }

  private dropOldest(): void {
    for (const call of this.calls) {
      if (this.calls.size <= MAX_CALLS * 0.99) return;
      this.remove(call);
      this.overflowed++;
    }
  }
}
