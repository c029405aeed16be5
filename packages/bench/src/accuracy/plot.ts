import type { Band } from '../speech/index.ts';
import { inBand, type Pair } from './agreement.ts';
import type { Impairment } from './conditions.ts';

const SIDE = 340;
const MARGIN = 56;
const [LOW, HIGH] = [1, 4.6];
/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
const COLOURS: Record<Impairment['kind'], string> = {
  clean: '#000000',
  random: '#0072b2',
  bursty: '#d55e00',
  jitter: '#009e73',
  handover: '#cc79a7',
};

const x = (mos: number): string => (((mos - LOW) / (HIGH - LOW)) * SIDE).toFixed(1);
const y = (mos: number): string => (SIDE - Number(x(mos))).toFixed(1);

function panel(pairs: readonly Pair[], title: string, column: number): string[] {
  const withinTenPercent: [number, number][] = [
    [LOW, LOW],
    [LOW, LOW * 1.1],
    [HIGH / 1.1, HIGH],
    [HIGH, HIGH],
    [HIGH, HIGH * 0.9],
    [LOW / 0.9, LOW],
  ];
  const corners = withinTenPercent.map(([across, up]) => `${x(across)},${y(up)}`).join(' ');
  return [
    `<g transform="translate(${MARGIN + column * (SIDE + MARGIN + 10)} 36)">`,
    `<polygon points="${corners}" fill="#e8edf2"/>`,
    ...[1, 2, 3, 4].flatMap((mos) => [
      `<path d="M${x(mos)} 0V${SIDE}M0 ${y(mos)}H${SIDE}" stroke="#ccc" stroke-width="0.5"/>`,
      `<text x="${x(mos)}" y="${SIDE + 16}">${mos}</text>`,
      `<text x="-12" y="${y(mos)}" dy="4">${mos}</text>`,
    ]),
    `<path d="M0 0H${SIDE}V${SIDE}H0ZM0 ${SIDE}L${SIDE} 0" fill="none" stroke="#888"/>`,
    ...pairs.map(({ condition, measured, predicted }) => {
      const fill = COLOURS[condition.impairment.kind];
      return `<circle cx="${x(measured)}" cy="${y(predicted)}" r="3.2" fill="${fill}" opacity="0.8"/>`;
    }),
    `<text x="${SIDE / 2}" y="-12" font-weight="bold">${title}</text>`,
    `<text x="${SIDE / 2}" y="${SIDE + 34}">PESQ, MOS</text>`,
    `<text transform="translate(-30 ${SIDE / 2}) rotate(-90)">cellmos after the mapping, MOS</text>`,
    '</g>',
  ];
}

/** An SVG scatter plot of conditions, with a panel for each band. */
export function scatterPlot(conditions: readonly Pair[]): string {
  const [width, height] = [2 * (SIDE + MARGIN + 15), SIDE + 112];
  const titles: [Band, string][] = [
    ['narrow', 'Narrowband: G.711, G.729, AMR'],
    ['wide', 'Wideband: AMR-WB'],
  ];
  const legend = [...Object.entries(COLOURS), ['within 10%', '#d5dde6']];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13" text-anchor="middle">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...titles.flatMap(([band, title], column) => panel(inBand(conditions, band), title, column)),
    ...legend.map(
      ([name, fill], index) =>
        `<g transform="translate(${130 + 100 * index} ${height - 18})"><circle r="5" fill="${fill}"/>` +
        `<text x="10" y="4" text-anchor="start">${name}</text></g>`,
    ),
    '</svg>\n',
  ].join('\n');
}
