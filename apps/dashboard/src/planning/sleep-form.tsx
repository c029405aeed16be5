import { PLAN_CODECS, PLAN_DEFAULTS, RADIO_DEFAULTS, RADIOS } from '@cellmos/playout/planner';
import type { Radio } from '@cellmos/playout/planner';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import type { QueryValues } from '../api/request.ts';
import { ChoiceField, Field, ResetButton } from '../ui/fields.tsx';
import { Panel } from '../ui/panel.tsx';
import { useChoice, useParam } from '../url/params.ts';
import { CellChoice } from './cell-choice.tsx';

/** An operator's usual case, where the API's defaults are the paper's. */
const VOLTE = { codec: 'AMR-WB', radio: 'lte', sleepMs: 40, hopRates: '0.5' } as const;

const RADIO_LABELS: Record<Radio, string> = {
  wimax: 'WiMAX PSC-II',
  lte: 'LTE C-DRX',
  nr: '5G NR C-DRX',
};

const NUMBERS = {
  sleepMs: ['Sleep cycle', 'ms', 0, 320, 10, 'The whole cycle; 0 for none'],
  listenMs: ['Awake for', 'ms', 0, 40, 1, 'The on-duration, or listening window'],
  hops: ['Hops', '', 0, 15, 1, 'The routers on the path'],
  hopMs: ['Each hop', 'ms', 0, 50, 1, "A router's fixed delay"],
  packMs: ['Packetising', 'ms', 0, 60, 5, 'And as much again to unpack'],
  talkspurtMs: ['Talkspurt', 'ms', 60, 2000, 4, 'The packets over which a share is averaged'],
  budgetMs: ['Delay budget', 'ms', 100, 500, 5, 'From mouth to ear'],
  tolerancePercent: ['Tolerance', '%', 0.5, 10, 0.5, 'Packets that may be late, or over budget'],
} as const;
const PARAMS = ['codec', 'radio', 'hopRates', ...Object.keys(NUMBERS)];

export function usePlanValues(): QueryValues {
  const given = [...useSearchParams()].filter(
    ([name, value]) => value && (name === 'cell' || PARAMS.includes(name)),
  );
  return { ...VOLTE, ...Object.fromEntries(given) };
}

export function SleepForm(): ReactNode {
  const radio = useChoice('radio', RADIOS) ?? VOLTE.radio;
  const rates = useParam('hopRates').split(',').length;
  const isMeasured = useParam('cell') !== '';
  const defaults = {
    ...PLAN_DEFAULTS,
    ...RADIO_DEFAULTS[radio],
    ...VOLTE,
    ...(rates > 1 && { hops: rates }),
  };
  const field = (name: keyof typeof NUMBERS): ReactNode => {
    const [label, unit, min, max, step, hint] = NUMBERS[name];
    const slider = { min, max, step };
    return (
      <Field {...{ label, unit, hint, slider }} param={name} fallback={defaults[name]} isCostly />
    );
  };
  return (
    <div className="stack">
      <Panel title="Handset" actions={<ResetButton params={PARAMS} />}>
        <div className="fields">
          <ChoiceField
            label="Codec"
            param="codec"
            value={useParam('codec') || VOLTE.codec}
            choices={PLAN_CODECS.map(({ name }) => [name, name])}
          />
          <ChoiceField
            label="Radio"
            param="radio"
            value={radio}
            choices={Object.entries(RADIO_LABELS)}
          />
          {field('sleepMs')}
          {field('listenMs')}
          {field('packMs')}
        </div>
      </Panel>
      <Panel title="Network">
        <div className="fields">
          <CellChoice label="Delays from" none="The model's routers" clears={['hopRates']} />
          {field('hops')}
          {field('hopMs')}
          {!isMeasured && (
            <Field
              label="Hop rates"
              param="hopRates"
              fallback={defaults.hopRates}
              unit="/ms"
              hint="λ of each router's exponential delay: one for all, or a list with commas"
            />
          )}
        </div>
      </Panel>
      <Panel title="Quality bound">
        <div className="fields">
          {field('budgetMs')}
          {field('tolerancePercent')}
          {field('talkspurtMs')}
        </div>
      </Panel>
    </div>
  );
}
