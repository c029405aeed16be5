// The receiver against its baseline, on the speakers that nothing was tuned on.
import { markdownTable } from '../markdown.ts';
import { loadUtterances, type Band, type Half } from '../speech/index.ts';
import { formatEstimate, mean, meanWithInterval } from '../statistics.ts';
import { listen, NETWORKS, type Heard, type Network, type System } from './listening.ts';

const SHOWN: System[] = ['baseline', 'receiver', 'quantile'];

type Trial = Heard & { speaker: string; network: Network; system: System };

function rowOf(name: string, trials: Trial[], paperGain: number): string[] {
  const meanOf = (system: System, figure: keyof Heard, among = trials): number =>
    mean(among.filter((trial) => trial.system === system).map((trial) => trial[figure]));
  const gainOf = (figure: keyof Heard, among = trials): number =>
    meanOf('receiver', figure, among) - meanOf('baseline', figure, among);
  // The speakers are what is sampled, so the interval is over their gains.
  const gains = [...new Set(trials.map(({ speaker }) => speaker))].map((speaker) =>
    gainOf(
      'pesq',
      trials.filter((trial) => trial.speaker === speaker),
    ),
  );
  return [
    name,
    ...SHOWN.map(
      (system) =>
        `${meanOf(system, 'pesq').toFixed(2)}, ${meanOf(system, 'bufferingMs').toFixed(1)} ms`,
    ),
    formatEstimate(meanWithInterval(gains), 3),
    (-gainOf('bufferingMs')).toFixed(1),
    paperGain.toFixed(2),
  ];
}

export async function studyReceiver(band: Band, half: Half): Promise<string> {
  const trials: Trial[] = [];
  for (const utterance of loadUtterances(half)) {
    process.stderr.write(`Speaker ${utterance.speaker}, ${band}band\n`);
    for (const network of NETWORKS) {
      const heard = SHOWN.map(async (system) => ({
        ...(await listen(utterance, band, network, system)),
        ...{ speaker: utterance.speaker, network, system },
      }));
      trials.push(...(await Promise.all(heard)));
    }
  }
  const rows = NETWORKS.map((network) =>
    rowOf(
      network.name,
      trials.filter((trial) => trial.network === network),
      network.paperGain,
    ),
  );
  const all = rowOf('Mean', trials, mean(NETWORKS.map(({ paperGain }) => paperGain)));
  const systems = ['Baseline', 'Receiver', '`quantile`'];
  return markdownTable(
    ['Network', ...systems, 'PESQ gain', 'ms saved', "Paper's gain"],
    [...rows, all],
  );
}
