import { readFileSync } from 'node:fs';
import type { Pointer } from './pointer.ts';
import type { PriorityExports } from './priority/exports.ts';

/** The functions of assembly/host.ts. */
export interface Host {
  onSignal(): void;
  onStreamStart(stream: number): void;
  onStreamEnd(stream: number): void;
  onWindow(stream: number): void;
  onTunnelChange(stream: number): void;
  formatOf(stream: number, payloadType: number): number;
}

/** The exports of assembly/index.ts. */
interface Exports extends PriorityExports {
  memory: WebAssembly.Memory;
  counterRecord: Pointer;
  measureRecord: Pointer;
  signalRecord: Pointer;
  windowRecord: Pointer;
  timingInput: Pointer;
  openSources(total: number): void;
  readSources(): number;
  sourceEnd(index: number): number;
  sourceFilled(index: number, bytes: number): void;
  sourceRoom(index: number): number;
  sourceState(index: number): number;
  measure(timingBytes: number): number;
  missingUpTo(stream: number, wireSeq: number): number;
  packetsMissing(stream: number): number;
  closeWindow(stream: number): void;
  expectEnd(stream: number): void;
  packetsSent(stream: number): number;
  packetsUpTo(stream: number, wireSeq: number): number;
  clockUs(): number;
  idleUntil(timeUs: number): void;
  endAllStreams(): void;
  endStream(stream: number): void;
  lastPacketUs(stream: number): number;
}

const unused = (): number => 0;
const NO_HOST: Host = {
  onSignal: unused,
  onStreamStart: unused,
  onStreamEnd: unused,
  onWindow: unused,
  onTunnelChange: unused,
  formatOf: unused,
};

let compiled: WebAssembly.Module | undefined;

/** One kernel with its own memory. Its tables are reserved whole, and cost only once touched. */
export class Instance {
  readonly call: Exports;
  private byteView: Buffer = Buffer.alloc(0);
  private numberView: Float64Array = new Float64Array(0);

  constructor(host: Host = NO_HOST) {
    // The same path holds from this source file and from the command's bundle.
    compiled ??= new WebAssembly.Module(
      readFileSync(new URL('../dist/kernel.wasm', import.meta.url)),
    );
    this.call = new WebAssembly.Instance(compiled, { host: { ...host } })
      .exports as unknown as Exports;
  }

  /** Growing the memory empties every view of it, so none is kept across a call. */
  get bytes(): Buffer {
    if (this.byteView.length === 0) this.byteView = Buffer.from(this.call.memory.buffer);
    return this.byteView;
  }

  private get numbers(): Float64Array {
    if (this.numberView.length === 0) this.numberView = new Float64Array(this.call.memory.buffer);
    return this.numberView;
  }

  reader(record: Pointer): (field: number) => number {
    const base = record.value / Float64Array.BYTES_PER_ELEMENT;
    return (field) => this.numbers[base + field] ?? NaN;
  }

  writer(record: Pointer): (field: number, value: number) => void {
    const base = record.value / Float64Array.BYTES_PER_ELEMENT;
    return (field, value) => {
      this.numbers[base + field] = value;
    };
  }
}
