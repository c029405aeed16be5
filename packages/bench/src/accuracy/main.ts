// The accuracy study: see docs/accuracy.md.
import { calibrate, lookupIn, type Calibration } from '@cellmos/emodel';
import { loadUtterances } from '../speech/index.ts';
import { mean } from '../statistics.ts';
import { codecBlindMos, listeningMos, pairsOf, wholeCallMos } from './agreement.ts';
import { listenToAll, placeCalls, type Call } from './calls.ts';
import { analyzeCalls } from './capture.ts';
import { CONDITIONS, VISQOL_CONDITIONS } from './conditions.ts';
import { fitCalibration, type Observation } from './fit.ts';
import { scatterPlot } from './plot.ts';
import { publishCalibration, publishPage } from './publish.ts';
import {
  callErrorTable,
  conditionsTable,
  fittedTables,
  halvesTable,
  heldBackConditions,
  modelsTable,
  targetsTable,
  visqolTable,
} from './report.ts';
import { lossWindows } from './windows.ts';

const VISQOL_SPEAKERS = 4;

function tuningObservations(pesq: ReadonlyMap<Call, number>): Observation[] {
  return CONDITIONS.map((condition) => {
    const own = [...pesq].filter(
      ([call]) => call.condition === condition && call.utterance.half === 'tuning',
    );
    const calls = own.map(([call]) => lossWindows(call.deliveries));
    return { condition, pesq: mean(own.map(([, mos]) => mos)), calls };
  });
}

/** The command was built before the fit, so it gets the new defaults as overrides. */
function overrideFlags({ modes, widebandBurstExponent }: Calibration): string[] {
  const overrides = modes.map(
    ({ name, modeKbps, ie, bpl }) =>
      `${name}@${modeKbps}:bpl=${bpl}${ie === undefined ? '' : `,ie=${ie}`}`,
  );
  overrides.push(`AMR-WB:burst-exponent=${widebandBurstExponent}`);
  return ['--codec-override', overrides.join(';')];
}

function log(step: string): void {
  process.stderr.write(`${step}\n`);
}

log('Encoding');
const utterances = loadUtterances();
const calls = await placeCalls(CONDITIONS, utterances);
const pesq = await listenToAll(calls, 'pesq', log);
const visqolSpeakers = utterances
  .filter(({ half }) => half === 'heldBack')
  .slice(0, VISQOL_SPEAKERS);
const visqol = await listenToAll(
  calls.filter(
    (call) => VISQOL_CONDITIONS.includes(call.condition) && visqolSpeakers.includes(call.utterance),
  ),
  'visqol',
  log,
);

log('Fitting');
const calibration = fitCalibration(tuningObservations(pesq));

log('Writing the capture, and analysing it');
const streams = analyzeCalls(calls, {
  calibrated: overrideFlags(calibration),
  standard: ['--profile', 'standard'],
});
const models = {
  calibrated: pairsOf(pesq, streams.calibrated, listeningMos),
  standard: pairsOf(pesq, streams.standard, listeningMos),
  'codec-blind': pairsOf(pesq, streams.standard, codecBlindMos),
};
const conditions = heldBackConditions(models.calibrated);
const lookup = lookupIn(calibrate(calibration));
const sections = {
  targets: targetsTable(models),
  halves: halvesTable(models.calibrated),
  models: modelsTable(models),
  conditions: conditionsTable(conditions),
  visqol: visqolTable({
    calibrated: pairsOf(visqol, streams.calibrated, listeningMos),
    standard: pairsOf(visqol, streams.standard, listeningMos),
    'codec-blind': pairsOf(visqol, streams.standard, codecBlindMos),
    PESQ: pairsOf(visqol, pesq, (mos) => mos),
  }),
  priority: callErrorTable({
    'Plain loss': pairsOf(pesq, streams.calibrated, (stream) =>
      wholeCallMos(stream, lookup, false),
    ),
    'Weighted loss': pairsOf(pesq, streams.calibrated, (stream) =>
      wholeCallMos(stream, lookup, true),
    ),
  }),
  fitted: fittedTables(calibration),
};

await publishCalibration(calibration);
await publishPage(sections, scatterPlot(conditions));
process.stdout.write(`${Object.values(sections).join('\n\n')}\n`);
