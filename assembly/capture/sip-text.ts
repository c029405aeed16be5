// Tells SIP from other traffic by its bytes, since it may be on any port.
import { be32, be8 } from '../wire';

/** "SIP/2.0", read little-endian. */
const SIP_VERSION: u64 = 0x302e322f504953;
const SEVEN_BYTES: u64 = 0xffffffffffffff;
/** "HEP3" */
const HEP3_MAGIC: u32 = 0x48455033;
const SEARCH_BYTES = 2048;

export function beginsHep(at: usize, end: usize): bool {
  return at + 6 <= end && be32(at) == HEP3_MAGIC;
}

/** Whether the eight bytes at `at` could be part of a text message. */
function isText(at: usize): bool {
  for (let index: usize = 0; index < 8; index++) {
    const byte = be8(at + index);
    if (byte >= 0x7f || (byte < 0x20 && byte != 0x0d && byte != 0x0a)) return false;
  }
  return true;
}

/** Start lines and Via headers name the version. A WebSocket header of 4 bytes may come first. */
export function mentionsSip(at: usize, end: usize): bool {
  if (at + 12 > end || !isText(at + 4)) return false;
  for (end = min(end, at + SEARCH_BYTES); at + 7 <= end; at++) {
    if ((load<u64>(at) & SEVEN_BYTES) == SIP_VERSION) return true;
  }
  return false;
}

/** Whether the bytes agree with the little-endian `text` for as far as they go. */
function beginsLike(at: usize, end: usize, text: u64): bool {
  const bits = <u64>min<usize>(end - at, 7) * 8;
  return bits >= 16 && ((load<u64>(at) ^ text) & (((<u64>1) << bits) - 1)) == 0;
}

/** A TCP segment may be too short to hold a whole start line. */
export function beginsSipCall(at: usize, end: usize): bool {
  const invite: u64 = 0x20455449564e49; // "INVITE "
  return beginsLike(at, end, invite) || beginsLike(at, end, SIP_VERSION);
}

/** A client masks its WebSocket frames, so only the handshake shows SIP (RFC 7118). */
export function opensSipWebSocket(at: usize, end: usize): bool {
  const get: u32 = 0x47455420; // "GET "
  const status: u32 = 0x20313031; // " 101"
  const protocol: u64 = 0x706973203a6c6f63; // "col: sip"
  if (at + 12 > end || (be32(at) != get && be32(at + 8) != status)) return false;
  for (end = min(end, at + SEARCH_BYTES); at + 8 <= end; at++) {
    if (load<u64>(at) == protocol) return true;
  }
  return false;
}
