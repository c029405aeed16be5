import type { Directions, Fault, LinkQuality } from '@cellmos/api/contract';

/** Of a link's speech time. Less is a silent caller passing through, not a fault of the cell. */
const NOTABLE_SILENT_SHARE = 0.1;

export function isOftenSilent(link: LinkQuality | null): boolean {
  return link !== null && link.silentMs > NOTABLE_SILENT_SHARE * link.speechMs;
}

export function hasSilentLink({ uplink, downlink }: Directions): boolean {
  return isOftenSilent(uplink) || isOftenSilent(downlink);
}

export function lacksAudio({ faults }: { faults: Fault[] }): boolean {
  return faults.includes('one-way-audio') || faults.includes('no-audio');
}
