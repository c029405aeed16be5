// Finds a WAV file's two chunks, also where its writer broke the container's rules.

/** Its message completes a sentence that begins with the file's name. */
export class WavError extends Error {}

const CONTAINERS = ['RIFF', 'RF64', 'BW64'];
const FILE_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
/** Programs that write to a pipe cannot go back to fill in the length, and leave one like this. */
const UNKNOWN_LENGTH = 0x7fff0000;

export interface WavChunks {
  format: Buffer;
  data: Buffer;
  isCutOff: boolean;
  /** What follows the audio and is no chunk, as when a recorder died before it set the length. */
  strayBytes: number;
}

const nameAt = (file: Buffer, at: number): string => file.toString('latin1', at, at + 4);

function isChunkAt(file: Buffer, at: number): boolean {
  const room = file.length - at - CHUNK_HEADER_BYTES;
  if (room < 0) return false;
  const name = nameAt(file, at);
  return name === 'data' || (/^[ -~]{4}$/.test(name) && file.readUInt32LE(at + 4) <= room);
}

/** RF64 and BW64 state the audio's length in their `ds64` chunk (EBU Tech 3306). */
function dataLength(file: Buffer, at: number, ds64: Buffer | undefined): number | undefined {
  const stated = file.readUInt32LE(at + 4);
  if (stated === 0) return isChunkAt(file, at + CHUNK_HEADER_BYTES) ? 0 : undefined;
  if (stated < UNKNOWN_LENGTH) return stated;
  const long = ds64 && ds64.length >= 16 ? Number(ds64.readBigInt64LE(8)) : 0;
  return long > 0 ? long : undefined;
}

export function findChunks(file: Buffer): WavChunks {
  const container = nameAt(file, 0);
  if (container === 'RIFX') throw new WavError('is big-endian (RIFX): save it as an ordinary WAV');
  if (!CONTAINERS.includes(container) || nameAt(file, 8) !== 'WAVE') {
    throw new WavError(file.length === 0 ? 'is empty' : 'is not a WAV file');
  }
  let ds64: Buffer | undefined;
  let format: Buffer | undefined;
  let data: Buffer | undefined;
  let isCutOff = false;
  let at = FILE_HEADER_BYTES;
  while (at + CHUNK_HEADER_BYTES <= file.length && !(format && data)) {
    const name = nameAt(file, at);
    const from = at + CHUNK_HEADER_BYTES;
    const stated = name === 'data' ? dataLength(file, at, ds64) : file.readUInt32LE(at + 4);
    const length = stated ?? file.length - from;
    const chunk = file.subarray(from, from + length);
    if (name === 'ds64') ds64 = chunk;
    if (name === 'fmt ') format = chunk;
    if (name === 'data') [data, isCutOff] = [chunk, chunk.length < length];
    at = from + length;
    // Some writers leave out the byte that pads a chunk of odd length.
    if (length % 2 === 1 && !isChunkAt(file, at)) at++;
  }
  if (!format || !data) throw new WavError(`ends before its ${format ? 'audio' : 'format'}`);
  const strayBytes = isChunkAt(file, at) ? 0 : Math.max(file.length - at, 0);
  return { format, data, isCutOff, strayBytes };
}
