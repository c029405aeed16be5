import { CODECS, findCodec, PREDICTION_RANGES, requireCodec } from '@cellmos/emodel';
import type { Target } from '@cellmos/emodel';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { MOBILITY_LABELS } from '../format/labels.ts';
import { INTEGRATED_MOS, NETWORK_MOS } from '../quality/metrics.ts';
import { ChoiceField, Field, ResetButton } from '../ui/fields.tsx';
import { Panel } from '../ui/panel.tsx';
import { useChoice, useParam } from '../url/params.ts';
import { CellChoice } from './cell-choice.tsx';
import type { Conditions } from './conditions.ts';

export const SCORES = { mosNetwork: NETWORK_MOS, mos: INTEGRATED_MOS };
const DEFAULT_TARGET_MOS = 3.5;

const NUMBERS = [
  { name: 'lossPercent', label: 'Loss', step: 0.1, hint: 'Lost in the network' },
  { name: 'discardPercent', label: 'Discards', step: 0.1, hint: 'Too late for the jitter buffer' },
  { name: 'burstRatio', label: 'Burst ratio', step: 0.1, hint: '1 is random loss' },
  { name: 'delayMs', label: 'Delay', step: 5, hint: 'The whole delay from mouth to ear' },
] as const;
const CONDITION_PARAMS = ['codec', 'mode', 'mobility', ...NUMBERS.map(({ name }) => name)];

function useMobility(start: Conditions): Conditions['mobility'] {
  return useChoice('mobility', ['fixed', 'stationary', 'moving']) ?? start.mobility;
}

export function useTarget(): Required<Target> {
  const mos = Number(useParam('target') || DEFAULT_TARGET_MOS);
  return { mos, score: useChoice('score', ['mos']) ?? 'mosNetwork' };
}

/** The URL's conditions over `start`. The function throws a RangeError for an unknown codec. */
export function useConditions(start: Conditions): () => Conditions {
  const params = useSearchParams();
  const mobility = useMobility(start);
  return () => {
    const [name, mode] = [params.get('codec'), params.get('mode')];
    const codec =
      name || mode
        ? requireCodec(name || start.codec.name, mode ? Number(mode) : null)
        : start.codec;
    const conditions = { ...start, codec, mobility };
    for (const { name } of NUMBERS) conditions[name] = Number(params.get(name) || start[name]);
    return conditions;
  };
}

function CodecFields({ start }: { start: Conditions }): ReactNode {
  const [typed, mode] = [useParam('codec'), useParam('mode')];
  const codec = typed ? findCodec(typed) : start.codec;
  const modes = CODECS.filter(({ name }) => name === codec?.name);
  return (
    <>
      <ChoiceField
        label="Codec"
        param="codec"
        value={codec?.name ?? typed}
        choices={CODECS.filter(({ usual }) => usual).map(({ name }) => [name, name])}
        clears={['mode']}
      />
      {modes.length > 1 && (
        <ChoiceField
          label="Mode"
          param="mode"
          value={mode || String(codec?.modeKbps)}
          choices={modes.map(({ modeKbps, band }) => [
            `${modeKbps}`,
            `${modeKbps} kbit/s, ${band}`,
          ])}
        />
      )}
    </>
  );
}

export function PredictionForm({ start }: { start: Conditions }): ReactNode {
  const { score } = useTarget();
  return (
    <div className="stack">
      <Panel title="Conditions" actions={<ResetButton params={CONDITION_PARAMS} />}>
        <div className="fields">
          <CellChoice label="Start from" none="A typical call" clears={CONDITION_PARAMS} />
          <CodecFields start={start} />
          <ChoiceField
            label="Mobility"
            param="mobility"
            value={useMobility(start)}
            choices={Object.entries(MOBILITY_LABELS)}
          />
          {NUMBERS.map(({ name, label, step, hint }) => {
            const { min, validTo: max, unit } = PREDICTION_RANGES[name];
            return (
              <Field
                key={name}
                {...{ label, hint, unit }}
                param={name}
                fallback={start[name]}
                slider={{ min, max, step }}
              />
            );
          })}
        </div>
      </Panel>
      <Panel title="Target" note="For solving backwards">
        <div className="fields">
          <ChoiceField
            label="Score"
            param="score"
            value={score}
            choices={Object.entries(SCORES).map(([value, { label }]) => [value, label])}
          />
          <Field
            label="Target MOS"
            param="target"
            fallback={DEFAULT_TARGET_MOS}
            slider={{ min: 1, max: 4.5, step: 0.05 }}
          />
        </div>
        <p className="panel-text muted">{SCORES[score].hint}. The curves show this score.</p>
      </Panel>
    </div>
  );
}
