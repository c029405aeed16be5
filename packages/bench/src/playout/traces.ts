// Every policy on real captures.
import { POLICIES } from '@cellmos/kernel';
import { comparePolicies, StreamCollector, type Outcome } from '@cellmos/playout';
import { openCaptures, Probe, readCaptures } from '@cellmos/probe';
import { DEFAULT_SETTINGS, Scorer } from '@cellmos/scoring';
import { sharedPath } from '../paths.ts';
import { markdownTable } from '../markdown.ts';

const CAPTURES = [
  'g711a-congestion-loss.pcapng',
  'opus-late-and-lost.pcapng',
  'vonr-amarisoft-amrwb-ngap.pcap',
];

/** Of the capture's first stream. */
async function outcomesOf(capture: string): Promise<Outcome[]> {
  const collector = new StreamCollector();
  const scorer = new Scorer(DEFAULT_SETTINGS, collector);
  const probe = new Probe({ probeId: 'study', position: 'core' }, scorer);
  await readCaptures(probe, await openCaptures([sharedPath('captures', capture)]), {});
  probe.finish();
  scorer.flush();
  const [stream] = collector.streams();
  if (!stream) throw new Error(`${capture} holds no stream`);
  return comparePolicies(stream, DEFAULT_SETTINGS);
}

export async function studyTraces(): Promise<string> {
  const columns: string[][] = [];
  for (const capture of CAPTURES) {
    columns.push(
      (await outcomesOf(capture)).map(
        ({ bufferMs, latePercent, mos }) =>
          `${bufferMs?.toFixed(0)} ms, ${latePercent?.toFixed(1)} %, ${mos?.toFixed(2)}`,
      ),
    );
  }
  return markdownTable(
    ['Policy', ...CAPTURES.map((name) => name.replace(/\..*/, ''))],
    POLICIES.map((policy, row) => [`\`${policy}\``, ...columns.map((cells) => cells[row] ?? '')]),
  );
}
