// Writes the standards' quantiser tables for the kernel. Only figures are read from the libraries.
import { readFileSync } from 'node:fs';
import { writeFormatted } from '../write-formatted.ts';
import { openArchive } from './archive.ts';
import { kernelTable } from './kernel-table.ts';

const FOLDER = 'assembly/priority/generated';
const Q11 = 2 ** 11;
const Q12 = 2 ** 12;
const Q14 = 2 ** 14;
const Q15 = 2 ** 15;
const GAIN_ROW = 'Rows of pitch gain and code-gain correction in dB.';

const decibels = (ratio: number): number => 20 * Math.log10(ratio);

function rows(values: number[], width: number): number[][] {
  return Array.from({ length: values.length / width }, (_, row) =>
    values.slice(row * width, (row + 1) * width),
  );
}

function gains(name: string, values: number[], width: number, codeUnit: number): string {
  const pairs = rows(values, width).flatMap(([pitch = 0, code = 0]) => [
    pitch / Q14,
    decibels(code / codeUnit),
  ]);
  return kernelTable(name, 'f32', pairs, GAIN_ROW);
}

function codebook(name: string, values: number[], width: number): string {
  return kernelTable(name, 'i16', values, `${values.length / width} rows of ${width}.`);
}

/** Padded to whole vectors. */
function perFrequency(name: string, values: number[], about: string): string {
  const padded = Array.from({ length: 16 }, (_, index) => values[index] ?? 0);
  return kernelTable(name, 'f32', padded, about);
}

function g729(): string[] {
  const read = openArchive('bcg729');
  const [bookA, bookB] = [rows(read('GACodebook'), 2), rows(read('GBCodebook'), 2)];
  const mapB = read('reverseIndexMappingGB');
  const sums = read('reverseIndexMappingGA').flatMap((a) =>
    mapB.flatMap((b) => [0, 1].map((at) => (bookA[a]?.[at] ?? 0) + (bookB[b]?.[at] ?? 0))),
  );
  const predictor = read('MAPredictor').map((value) => value / Q15);
  return [
    codebook('FIRST_STAGE', read('L1'), 10),
    codebook('SECOND_STAGE', read('L2L3'), 10),
    kernelTable('PREDICTOR', 'f32', predictor, 'By L0, then age, then frequency.'),
    gains('GAINS', sums, 2, Q12),
    kernelTable('SID_FIRST_ROWS', 'u8', read('L1SubsetIndex', 1), 'Annex B: first-stage rows.'),
    kernelTable('SID_LOW_ROWS', 'u8', read('L2SubsetIndex', 1), 'Annex B: low second-stage rows.'),
    kernelTable(
      'SID_HIGH_ROWS',
      'u8',
      read('L3SubsetIndex', 1),
      'Annex B: high second-stage rows.',
    ),
  ];
}

function amr(): string[] {
  const read = openArchive('opencore-amrnb');
  const corrections = rows(read('qua_gain_code'), 3).map(([code = 0]) => decibels(code / Q11));
  const fractions = (symbol: string, unit: number): number[] => read(symbol).map((x) => x / unit);
  return [
    codebook('LOW', read('dico1_lsf_3'), 3),
    codebook('LOW_795', read('mr795_1_lsf'), 3),
    codebook('MIDDLE', read('dico2_lsf_3'), 3),
    codebook('HIGH', read('dico3_lsf_3'), 4),
    codebook('HIGH_515', read('mr515_3_lsf'), 4),
    ...[1, 2, 3, 4, 5].map((pair) => codebook(`PAIR_${pair}`, read(`dico${pair}_lsf_5`), 4)),
    perFrequency('MEAN', read('mean_lsf_3'), 'The mean LSFs.'),
    perFrequency('MEAN_122', read('mean_lsf_5'), 'The mean LSFs at 12.2 kbit/s.'),
    perFrequency('PREDICTOR', fractions('pred_fac_3', Q15), 'The share of the last residual.'),
    gains('GAINS_475', read('table_gain_MR475'), 2, Q12),
    gains('GAINS_6_BITS', read('table_gain_lowrates'), 4, Q12),
    gains('GAINS_7_BITS', read('table_gain_highrates'), 4, Q12),
    kernelTable('PITCH_GAINS', 'f32', fractions('qua_gain_pitch', Q14), 'At 7.95 and 12.2 kbit/s.'),
    kernelTable('CORRECTIONS_DB', 'f32', corrections, 'At 7.95 and 12.2 kbit/s.'),
  ];
}

function amrWb(): string[] {
  const read = openArchive('opencore-amrwb');
  return [
    codebook('FIRST_LOW', read('dico1_isf'), 9),
    codebook('FIRST_HIGH', read('dico2_isf'), 7),
    ...[3, 3, 3, 3, 4].map((width, at) =>
      codebook(`SECOND_${at + 1}`, read(`dico2${at + 1}_isf`), width),
    ),
    ...[5, 4, 7].map((width, at) =>
      codebook(`SECOND_660_${at + 1}`, read(`dico2${at + 1}_isf_36b`), width),
    ),
    perFrequency('MEAN', read('mean_isf'), 'The mean ISFs.'),
    gains('GAINS_6_BITS', read('t_qua_gain6b'), 2, Q11),
    gains('GAINS_7_BITS', read('t_qua_gain7b'), 2, Q11),
  ];
}

type Modes = { fields: Record<string, number[][] | undefined> }[];
const WIRE_BITS = 248;
const UNUSED = 255;

/** The two words of assembly/priority/amr-bits.ts, each filled from its lowest bit. */
function places(modes: Modes): number[] {
  return modes.flatMap(({ fields }) => {
    const place = new Array<number>(WIRE_BITS).fill(UNUSED);
    const words = [
      ['vad', 'isf', 'lsf', 'pitchGain'],
      ['pitch', 'gain', 'codeGain'],
    ];
    words.forEach((names, word) => {
      const wire = names.flatMap((name) => fields[name] ?? []).flatMap((bits) => bits.toReversed());
      wire.forEach((position, bit) => (place[position] = word * 64 + bit));
    });
    return place;
  });
}

export async function writeTables(fieldBitsPath: string): Promise<void> {
  const bits = JSON.parse(readFileSync(fieldBitsPath, 'utf8')) as { amrWb: Modes; amrNb: Modes };
  const about = `For each mode, the place of each of ${WIRE_BITS} wire bits, or ${UNUSED}.`;
  const files: [name: string, standard: string, tables: string[]][] = [
    ['g729', 'ITU-T G.729, as found in bcg729', g729()],
    ['amr', '3GPP TS 26.090, as found in opencore-amr', amr()],
    ['amr-wb', '3GPP TS 26.190, as found in opencore-amr', amrWb()],
    [
      'amr-places',
      "3GPP TS 26.201 (AMR-WB's nine modes) and TS 26.101 (AMR's eight)",
      [kernelTable('PLACES', 'u8', places([...bits.amrWb, ...bits.amrNb]), about)],
    ],
  ];
  for (const [name, standard, tables] of files) {
    const head = `// Constants of ${standard}.\n// Written by \`npm run study:priority -- tables\`.\n`;
    await writeFormatted(`${FOLDER}/${name}.ts`, [head, ...tables].join('\n'));
  }
}
