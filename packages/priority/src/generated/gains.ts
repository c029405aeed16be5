// Written by `npm run study:priority`: three classes against random dropping.

export const GAIN_CURVES = [
  {
    codec: 'G729',
    modeKbps: null,
    points: [
      { lossPercent: 1, pesqGain: 0.092, margin: 0.047 },
      { lossPercent: 3, pesqGain: 0.261, margin: 0.141 },
      { lossPercent: 5, pesqGain: 0.465, margin: 0.158 },
      { lossPercent: 10, pesqGain: 0.685, margin: 0.205 },
      { lossPercent: 20, pesqGain: 0.654, margin: 0.097 },
      { lossPercent: 30, pesqGain: 0.643, margin: 0.17 },
    ],
  },
  {
    codec: 'AMR-WB',
    modeKbps: 12.65,
    points: [
      { lossPercent: 1, pesqGain: 0.12, margin: 0.15 },
      { lossPercent: 3, pesqGain: 0.407, margin: 0.209 },
      { lossPercent: 5, pesqGain: 0.619, margin: 0.164 },
      { lossPercent: 10, pesqGain: 0.483, margin: 0.215 },
      { lossPercent: 20, pesqGain: 0.324, margin: 0.088 },
      { lossPercent: 30, pesqGain: 0.205, margin: 0.109 },
    ],
  },
  {
    codec: 'AMR-WB',
    modeKbps: 23.85,
    points: [
      { lossPercent: 1, pesqGain: 0.14, margin: 0.16 },
      { lossPercent: 3, pesqGain: 0.468, margin: 0.236 },
      { lossPercent: 5, pesqGain: 0.619, margin: 0.171 },
      { lossPercent: 10, pesqGain: 0.599, margin: 0.243 },
      { lossPercent: 20, pesqGain: 0.327, margin: 0.062 },
      { lossPercent: 30, pesqGain: 0.226, margin: 0.093 },
    ],
  },
  {
    codec: 'AMR',
    modeKbps: 12.2,
    points: [
      { lossPercent: 1, pesqGain: 0.131, margin: 0.132 },
      { lossPercent: 3, pesqGain: 0.314, margin: 0.247 },
      { lossPercent: 5, pesqGain: 0.522, margin: 0.123 },
      { lossPercent: 10, pesqGain: 0.688, margin: 0.238 },
      { lossPercent: 20, pesqGain: 0.593, margin: 0.203 },
      { lossPercent: 30, pesqGain: 0.549, margin: 0.143 },
    ],
  },
  {
    codec: 'PCMA',
    modeKbps: null,
    points: [
      { lossPercent: 1, pesqGain: 0.079, margin: 0.109 },
      { lossPercent: 3, pesqGain: 0.284, margin: 0.121 },
      { lossPercent: 5, pesqGain: 0.542, margin: 0.228 },
      { lossPercent: 10, pesqGain: 0.816, margin: 0.232 },
      { lossPercent: 20, pesqGain: 0.686, margin: 0.25 },
      { lossPercent: 30, pesqGain: 0.485, margin: 0.149 },
    ],
  },
];
