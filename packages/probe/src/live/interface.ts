// Captures from a network interface through tcpdump or dumpcap, which hold the privilege to do so.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { CaptureError, captureFrom, type CaptureInput } from '../capture/open.ts';

export type CaptureTool = 'tcpdump' | 'dumpcap';

export interface InterfaceSettings {
  interface: string;
  filter?: string | undefined;
  captureTool?: CaptureTool | undefined;
}

export interface LiveCapture {
  input: CaptureInput;
  /** Ends the capture. What the tool still holds is delivered first. */
  stop(): void;
}

const BUFFER_MIB = 64;
const DROPS_INTERVAL_MS = 5000;
const MAX_LOG_CHARACTERS = 4096;
/** Only a datagram's first fragment has ports, so a filter on ports would lose the others. */
const FRAGMENTS = '(ip and ip[6:2] & 0x1fff != 0) or (ip6 and ip6[6] == 44)';

/** The fragments come first, because `vlan` in a filter shifts all that follows it. */
export function passingFragments(filter: string): string {
  return `${FRAGMENTS} or (${filter})`;
}

function argumentsOf(tool: CaptureTool, { interface: name, filter }: InterfaceSettings): string[] {
  const expression = filter ? [passingFragments(filter)] : [];
  return tool === 'tcpdump'
    ? ['-i', name, '-n', '-U', '-s', '0', '-B', `${BUFFER_MIB * 1024}`, '-w', '-', ...expression]
    : [
        '-i',
        name,
        '-q',
        '-B',
        `${BUFFER_MIB}`,
        '-w',
        '-',
        ...expression.flatMap((text) => ['-f', text]),
      ];
}

/** tcpdump is tried first, since dumpcap reports its drops only as it ends. */
async function start(
  settings: InterfaceSettings,
): Promise<[CaptureTool, ChildProcessWithoutNullStreams]> {
  const tools: CaptureTool[] = settings.captureTool
    ? [settings.captureTool]
    : ['tcpdump', 'dumpcap'];
  for (const tool of tools) {
    const child = spawn(tool, argumentsOf(tool, settings));
    const started = await once(child, 'spawn').then(
      () => true,
      () => false,
    );
    if (started) return [tool, child];
  }
  throw new CaptureError(
    `capturing from an interface needs ${tools.join(' or ')}, which cannot be run`,
  );
}

function complaintIn(log: string, tool: CaptureTool): string {
  const lines = log
    .split('\n')
    .filter(
      (line) => line.startsWith(`${tool}:`) && !/listening on|data link type|WARNING/.test(line),
    );
  return lines.findLast((line) => !/packets? captured/.test(line)) ?? `${tool} stopped`;
}

export async function openInterface(settings: InterfaceSettings): Promise<LiveCapture> {
  const [tool, child] = await start(settings);
  const closed = once(child, 'close');
  let log = '';
  let drops = 0;
  let stopped = false;
  const listening = new Promise<void>((resolve) => {
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      log = (log + text).slice(-MAX_LOG_CHARACTERS);
      drops = Number([...log.matchAll(/(\d+) packets? dropped by kernel/g)].at(-1)?.[1] ?? drops);
      if (/listening on|^File: /m.test(log)) resolve();
    });
  });
  const stop = (): void => {
    stopped = true;
    child.kill('SIGTERM');
  };
  process.once('exit', stop);
  child.once('close', () => process.off('exit', stop));

  if ((await Promise.race([listening, closed])) !== undefined) {
    throw new CaptureError(`cannot capture on ${settings.interface}: ${complaintIn(log, tool)}`);
  }
  // tcpdump prints its counts at this signal. dumpcap writes them into the capture itself.
  const asking =
    tool === 'tcpdump'
      ? setInterval(() => child.kill('SIGUSR1'), DROPS_INTERVAL_MS).unref()
      : undefined;

  // tcpdump writes nothing until its first packet, so the header cannot be awaited here.
  async function* bytes(): AsyncGenerator<Uint8Array> {
    try {
      yield* (await captureFrom(settings.interface, child.stdout)).bytes;
      const [code] = (await closed) as [number | null];
      if (!stopped && code !== 0) throw new Error(complaintIn(log, tool));
    } finally {
      clearInterval(asking);
      stop();
    }
  }
  return { input: { name: settings.interface, bytes: bytes(), drops: () => drops }, stop };
}
