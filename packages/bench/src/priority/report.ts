// Turns the study's outcomes into the manual's tables, and into the table behind the API's estimate.
import { readFileSync } from 'node:fs';
import { markdownTable } from '../markdown.ts';
import { type SpeechCodec } from '../speech/index.ts';
import { formatEstimate, mean, meanWithInterval, type Estimate } from '../statistics.ts';
import { projectPath } from '../paths.ts';
import { writeFormatted } from '../write-formatted.ts';
import { byArm, LOSSES_PERCENT, type Arm, type CodecOutcomes, type Outcome } from './study.ts';

const PAGE = 'docs/priority-study.md';
const MARK = '<!-- The study writes what follows. -->';
const NAMES: Record<string, string> = { G729: 'G.729', PCMA: 'G.711' };

function titleOf({ name, kbps, dtx }: SpeechCodec): string {
  return `${NAMES[name] ?? name}${kbps ? ` ${kbps}` : ''}, DTX ${dtx ? 'on' : 'off'}`;
}

/** Paired by speaker. */
function gain({ scores }: Pick<Outcome, 'scores'>, arm: Arm, over: Arm): Estimate {
  return meanWithInterval(scores[arm].map((score, index) => score - (scores[over][index] ?? NaN)));
}

const GAIN_TITLES = [
  'Silence first',
  'Paper',
  'Fitted',
  'Fitted, 3 classes',
  'Fitted − silence',
  'Fitted − paper',
];

function gainCells({ scores }: Pick<Outcome, 'scores'>): string[] {
  const cell = (arm: Arm, over: Arm = 'random'): string =>
    scores[arm].length > 0 && scores[over].length > 0
      ? formatEstimate(gain({ scores }, arm, over))
      : '–';
  return [
    cell('silence'),
    cell('paper'),
    cell('fitted'),
    cell('classes'),
    cell('fitted', 'silence'),
    cell('fitted', 'paper'),
  ];
}

export function codecSection({ codec, lossless, outcomes }: CodecOutcomes): string {
  const rows = outcomes.map((outcome) => [
    `${outcome.lossPercent}%`,
    formatEstimate(meanWithInterval(outcome.scores.random)),
    ...gainCells(outcome),
  ]);
  const table = markdownTable(['Loss', 'Random: PESQ', ...GAIN_TITLES], rows);
  return `### ${titleOf(codec)}\n\nWithout loss: ${mean(lossless).toFixed(2)}.\n\n${table}\n`;
}

function overviewSection(results: CodecOutcomes[]): string {
  const rows = results.map(({ codec, lossless, outcomes }) => {
    const heavy = outcomes.filter(({ lossPercent }) => lossPercent >= 3);
    const pooled = (arm: Arm): number[] =>
      heavy[0]?.scores[arm].length
        ? lossless.map((_, speaker) => mean(heavy.map(({ scores }) => scores[arm][speaker] ?? NaN)))
        : [];
    const scores = byArm(pooled);
    return [titleOf(codec), ...gainCells({ scores })];
  });
  const about = "Each speaker's mean over 3% to 30% loss.";
  return `### Overview\n\n${about}\n\n${markdownTable(['Codec', ...GAIN_TITLES], rows)}\n`;
}

function fairnessSection(results: CodecOutcomes[]): string {
  const rows = LOSSES_PERCENT.map((lossPercent, index) => [
    `${lossPercent}%`,
    ...(['random', 'silence', 'paper', 'fitted', 'classes'] as const).map((arm) => {
      const worst = results.map(({ outcomes }) => outcomes[index]?.worstLossPercent[arm] ?? 0);
      return `${Math.max(...worst).toFixed(1)}%`;
    }),
  ]);
  const header = ['Link', 'Random', 'Silence first', 'Paper', 'Fitted', 'Fitted, 3 classes'];
  const about = 'The most that one channel lost, in any run of any codec.';
  return `### The worst channel\n\n${about}\n\n${markdownTable(header, rows)}\n`;
}

export async function writeResults(results: CodecOutcomes[]): Promise<void> {
  const [method = ''] = readFileSync(projectPath(PAGE), 'utf8').split(MARK);
  const sections = [
    overviewSection(results),
    ...results.map(codecSection),
    fairnessSection(results),
  ];
  await writeFormatted(PAGE, `${method}${MARK}\n\n${sections.join('\n')}`);

  const rounded = (value: number): number => Number(value.toFixed(3));
  const curves = results
    .filter(({ codec }) => codec.dtx || codec.name === 'PCMA')
    .map(({ codec, outcomes }) => ({
      codec: codec.name,
      modeKbps: codec.kbps ?? null,
      points: outcomes.map((outcome) => {
        const { mean: pesqGain, margin } = gain(outcome, 'classes', 'random');
        return {
          lossPercent: outcome.lossPercent,
          pesqGain: rounded(pesqGain),
          margin: rounded(margin),
        };
      }),
    }));
  await writeFormatted(
    'packages/priority/src/generated/gains.ts',
    '// Written by `npm run study:priority`: three classes against random dropping.\n\n' +
      `export const GAIN_CURVES = ${JSON.stringify(curves).replace(/"(\w+)":/g, '$1:')};\n`,
  );
}
