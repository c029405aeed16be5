import { scoreIntegrated, type Conditions } from '@cellmos/emodel';
import type { Score } from '../rows.ts';

export function scoreOf(conditions: Conditions): Score {
  const { codec, lossPercent, discardPercent, burstRatio, delayMs } = conditions;
  const known = scoreIntegrated(conditions);
  const moving =
    conditions.mobility === 'moving'
      ? known
      : scoreIntegrated({
          codec,
          lossPercent,
          discardPercent,
          burstRatio,
          delayMs,
          mobility: 'moving',
        });
  return {
    band: known.band,
    r: known.r,
    mos: known.mos,
    rMoving: moving.r,
    mosMoving: moving.mos,
    rNetwork: known.rNetwork,
    mosNetwork: known.mosNetwork,
    codecCost: known.codecCost,
    lossCost: known.lossCost,
    discardCost: known.discardCost,
    delayCost: known.delayCost,
  };
}
