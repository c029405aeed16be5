import { execFileSync, spawn, type ChildProcessByStdio } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable, Writable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { projectPath } from '../paths.ts';

/** Where the studies keep Python environments and measurements. It is safe to delete. */
export const CACHE_FOLDER = projectPath('node_modules/.cache/cellmos');

/** The interpreter of an environment that holds `requirements`, which is made on first use. */
export function pythonWith(name: string, requirements: string[]): string {
  const folder = join(CACHE_FOLDER, `venv-${name}`);
  if (!existsSync(folder)) {
    // Built aside and renamed, so that no other process ever sees half of it.
    const draft = `${folder}.${process.pid}`;
    mkdirSync(CACHE_FOLDER, { recursive: true });
    try {
      execFileSync('python3', ['-m', 'venv', draft]);
      execFileSync(join(draft, 'bin/python'), ['-m', 'pip', 'install', '-q', ...requirements]);
      if (!existsSync(folder)) renameSync(draft, folder);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  return join(folder, 'bin/python');
}

interface Waiter {
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

/**
 * A Python script that answers requests in order, one JSON line each. It starts on the first
 * request, keeps Node alive only while it owes an answer, and ends when Node does.
 */
export class PythonWorker {
  private child?: ChildProcessByStdio<Writable, Readable, null>;
  private readonly waiting: Waiter[] = [];
  private readonly script: string;
  private readonly interpreter: () => string;

  constructor(script: string, interpreter: () => string) {
    this.script = script;
    this.interpreter = interpreter;
  }

  async call<Result>(name: string, args: object): Promise<Result> {
    const child = (this.child ??= this.start());
    const answer = new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
    this.holdProcess();
    child.stdin.write(`${JSON.stringify({ name, args })}\n`);
    return (await answer) as Result;
  }

  private start(): ChildProcessByStdio<Writable, Readable, null> {
    const path = fileURLToPath(new URL(`python/${this.script}`, import.meta.url));
    const child = spawn(this.interpreter(), ['-B', path], {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
    });
    const fail = (cause: unknown): void => {
      if (this.child !== child) return;
      this.child = undefined;
      const error = new Error(`${this.script} stopped: ${String(cause)}`);
      for (const waiter of this.waiting.splice(0)) waiter.reject(error);
    };
    child.on('error', fail).on('close', (code, signal) => fail(signal ?? `exit code ${code}`));
    child.stdin.on('error', fail);
    createInterface({ input: child.stdout }).on('line', (line) => {
      const { result, error } = JSON.parse(line) as { result?: unknown; error?: string };
      const waiter = this.waiting.shift();
      this.holdProcess();
      if (error === undefined) waiter?.resolve(result);
      else waiter?.reject(new Error(`${this.script}: ${error}`));
    });
    return child;
  }

  private holdProcess(): void {
    const method = this.waiting.length > 0 ? 'ref' : 'unref';
    this.child?.[method]();
    if (this.child?.stdout instanceof Socket) this.child.stdout[method]();
  }
}

export function toBase64(data: Int16Array | Uint8Array): string {
  return Buffer.from(data.buffer, data.byteOffset, data.byteLength).toString('base64');
}

export function fromBase64(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, 'base64'));
}
