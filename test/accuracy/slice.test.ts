// A slice of the accuracy study, on held-back speakers and with the command's own defaults.
import { findCodec, mosFromR } from '@cellmos/emodel';
import { describeWithShared, describeWithTools } from '@cellmos/testing';
import { beforeAll, expect, it } from 'vitest';
import {
  agreementOf,
  byCondition,
  codecBlindMos,
  listeningMos,
  pairsOf,
} from '../../packages/bench/src/accuracy/agreement.ts';
import { listenToAll, placeCalls, type Call } from '../../packages/bench/src/accuracy/calls.ts';
import { analyzeCalls } from '../../packages/bench/src/accuracy/capture.ts';
import { CONDITIONS, conditionName } from '../../packages/bench/src/accuracy/conditions.ts';
import { listeningR, lossWindows } from '../../packages/bench/src/accuracy/windows.ts';
import { loadUtterances, SPEECH_TOOLS } from '../../packages/bench/src/speech/index.ts';

const WIDEBAND = [
  'AMR-WB 6.6, clean',
  'AMR-WB 6.6, 5% random',
  'AMR-WB 12.65, clean',
  'AMR-WB 12.65 DTX, 3% random',
  'AMR-WB 12.65, 10% BurstR 2',
  'AMR-WB 12.65, 20% random',
  'AMR-WB 12.65, gap 400 ms',
  'AMR-WB 12.65, jitter 15 ms',
];
const NARROWBAND = [
  'AMR 4.75, clean',
  'AMR 12.2, 5% random',
  'G729 DTX, 10% random',
  'PCMA, 1% random',
];

describeWithShared('a slice of the accuracy study', () => {
  describeWithTools('with real codecs and PESQ', SPEECH_TOOLS, () => {
    let pesq: Map<Call, number>;
    let streams: ReturnType<typeof analyzeCalls>[string];

    beforeAll(async () => {
      const conditions = [...WIDEBAND, ...NARROWBAND].map((name) =>
        CONDITIONS.find((condition) => conditionName(condition) === name)!,
      );
      const calls = await placeCalls(conditions, loadUtterances('heldBack').slice(0, 4));
      pesq = await listenToAll(calls, 'pesq');
      streams = analyzeCalls(calls, { defaults: [] }).defaults;
    });

    it("finds each call's codec, mode and losses in the capture", () => {
      for (const [{ condition, deliveries }, stream] of streams) {
        expect(stream).toMatchObject({
          codec: condition.codec.name,
          modeKbps: condition.codec.kbps ?? null,
          lost: deliveries.filter(({ fate }) => fate === 'lost').length,
        });
      }
    });

    it('fits on windows that score as the command does', () => {
      const pairs = [...streams].map(([{ condition, deliveries }, stream]) => {
        const codec = findCodec(condition.codec.name, condition.codec.kbps)!;
        const predicted = mosFromR(listeningR(codec, lossWindows(deliveries)), codec.band);
        return { condition, half: 'heldBack' as const, predicted, measured: listeningMos(stream) };
      });
      expect(agreementOf(pairs).meanPercent).toBeLessThan(1);
    });

    it.each([
      ['wideband', WIDEBAND],
      ['narrowband', NARROWBAND],
    ])('follows PESQ in %s, and better than a codec-blind formula', (_, names) => {
      const pearson = (model: typeof listeningMos) =>
        agreementOf(
          byCondition(pairsOf(pesq, streams, model), 'heldBack').filter(({ condition }) =>
            names.includes(conditionName(condition)),
          ),
        ).pearson;
      expect(pearson(listeningMos)).toBeGreaterThan(0.95);
      expect(pearson(listeningMos)).toBeGreaterThan(pearson(codecBlindMos));
    });
  });
});
