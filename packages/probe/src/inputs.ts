// Everything that a probe can be fed from, behind one interface.
import { CaptureError, openCaptures, type CaptureInput } from './capture/open.ts';
import { readCaptures, type ReadHooks } from './capture/read.ts';
import type { HepSettings } from './live/hep-server.ts';
import { folderInputs, networkInputs, pipeFeed } from './live/inputs.ts';
import type { InterfaceSettings } from './live/interface.ts';
import type { Probe } from './probe.ts';

export interface InputSettings extends Partial<InterfaceSettings> {
  watch?: string | undefined;
  hep?: HepSettings | undefined;
}

export interface Inputs {
  names: string[];
  /** It ends only when it is told to. */
  isLive: boolean;
  /** For showing progress. */
  captures: CaptureInput[];
  /** Feeds a probe until the input ends or `hooks.signal` aborts, and returns warnings. */
  feed(probe: Probe, hooks: ReadHooks): Promise<string[]>;
}

/** Captures that are already open, such as an upload or the demo. */
export function inputsOf(captures: CaptureInput[]): Inputs {
  const names = captures.map(({ name }) => name);
  return {
    names,
    isLive: false,
    captures,
    feed: (probe, hooks) => readCaptures(probe, captures, hooks),
  };
}

/** Opens files, a folder, or an interface and HEP. It rejects with a `CaptureError` what it cannot. */
export async function openInputs(files: string[], settings: InputSettings): Promise<Inputs> {
  const isLive = settings.interface !== undefined || settings.hep !== undefined;
  if (Number(files.length > 0) + Number(settings.watch !== undefined) + Number(isLive) > 1) {
    throw new CaptureError(
      'give files, or a folder to watch, or live input (an interface, HEP), not several',
    );
  }
  if (isLive) return networkInputs(settings);
  if (settings.watch !== undefined) return folderInputs(settings.watch);
  const captures = await openCaptures(files);
  const inputs = inputsOf(captures);
  return files.includes('-') ? { ...inputs, feed: pipeFeed(captures) } : inputs;
}
