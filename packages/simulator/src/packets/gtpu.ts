import { withHeader } from './bytes.ts';

export const GTPU_PORT = 2152;
export const GTPU_END_MARKER = 254;
const USER_PACKET = 255;
const VERSION_1 = 0x30;
const HAS_EXTENSION = 0x04;
const HAS_SEQUENCE = 0x02;
const PDU_SESSION_CONTAINER = 0x85;

export interface GtpuOptions {
  teid: number;
  /** A user packet by default. */
  type?: number;
  sequence?: number;
  /** Adds 5G's PDU session container (TS 38.415). */
  session?: { qfi: number; uplink: boolean };
}

/** A GTP-U message (TS 29.281), to be sent in UDP to `GTPU_PORT`. */
export function gtpu(payload: Uint8Array, options: GtpuOptions): Uint8Array {
  const { teid, type = USER_PACKET, sequence, session } = options;
  const flags = (session ? HAS_EXTENSION : 0) | (sequence === undefined ? 0 : HAS_SEQUENCE);
  const headerBytes = 8 + (flags ? 4 : 0) + (session ? 4 : 0);
  return withHeader(headerBytes, payload, (view, message) => {
    view.setUint8(0, VERSION_1 | flags);
    view.setUint8(1, type);
    view.setUint16(2, message.length - 8);
    view.setUint32(4, teid);
    if (sequence !== undefined) view.setUint16(8, sequence);
    if (session)
      message.set([PDU_SESSION_CONTAINER, 1, session.uplink ? 0x10 : 0, session.qfi], 11);
  });
}
