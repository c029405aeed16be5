/** The audio payload types of RFC 3551. G.722 samples at 16 kHz, but its RTP clock is 8 kHz. */
export const STATIC_TYPES = new Map<number, { codec: string; clockHz: number }>([
  [0, { codec: 'PCMU', clockHz: 8000 }],
  [2, { codec: 'G726-32', clockHz: 8000 }],
  [3, { codec: 'GSM', clockHz: 8000 }],
  [4, { codec: 'G723', clockHz: 8000 }],
  [5, { codec: 'DVI4', clockHz: 8000 }],
  [6, { codec: 'DVI4', clockHz: 16000 }],
  [7, { codec: 'LPC', clockHz: 8000 }],
  [8, { codec: 'PCMA', clockHz: 8000 }],
  [9, { codec: 'G722', clockHz: 8000 }],
  [10, { codec: 'L16', clockHz: 44100 }],
  [11, { codec: 'L16', clockHz: 44100 }],
  [12, { codec: 'QCELP', clockHz: 8000 }],
  [13, { codec: 'CN', clockHz: 8000 }],
  [15, { codec: 'G728', clockHz: 8000 }],
  [18, { codec: 'G729', clockHz: 8000 }],
]);
