// The sleep model played out packet by packet. It shares no arithmetic with the planner.
import { PLAN_CODECS, RADIO_DEFAULTS, type PlanSettings } from '@cellmos/playout/planner';
import type { Random } from '@cellmos/simulator';

/** Each talkspurt's delays from mouth to ear with no buffer, when a window opens `phaseMs` in. */
export function drawTalkspurts(
  settings: PlanSettings,
  phaseMs: number,
  talkspurts: number,
  random: Random,
): number[][] {
  const { radio, sleepMs, listenMs, hops, hopRates, hopMs, packMs } = settings;
  const codec = PLAN_CODECS.find(({ name }) => name === settings.codec);
  if (!codec) throw new Error(`no codec is named ${settings.codec}`);
  const firstWindowMs = codec.encodeMs + packMs + hops * hopMs + phaseMs;

  function received(atStationMs: number): number {
    const airMs = radio === 'wimax' ? listenMs : RADIO_DEFAULTS[radio].airMs;
    if (sleepMs === 0) return atStationMs + airMs;
    let windowMs = firstWindowMs - sleepMs;
    while (windowMs + (radio === 'wimax' ? 0 : listenMs) < atStationMs) windowMs += sleepMs;
    return Math.max(windowMs, atStationMs) + airMs;
  }

  return Array.from({ length: talkspurts }, () => {
    const delaysMs: number[] = [];
    for (let spokenMs = 0; spokenMs + codec.packetMs <= settings.talkspurtMs;) {
      let nowMs = spokenMs + codec.encodeMs + packMs;
      for (let hop = 0; hop < hops; hop++) {
        nowMs += hopMs + random.exponential(1 / (hopRates[hop] ?? hopRates[0] ?? NaN));
      }
      delaysMs.push(received(nowMs) + packMs + codec.decodeMs - spokenMs);
      spokenMs += codec.packetMs;
    }
    return delaysMs;
  });
}

/** The deepest buffer that leaves all but the tolerated share of the drawn packets in budget. */
export function deepestBufferMs(settings: PlanSettings, talkspurts: number[][]): number {
  const delaysMs = Float64Array.from(talkspurts.flat()).sort();
  const kept = Math.ceil(delaysMs.length * (1 - settings.tolerancePercent / 100));
  return settings.budgetMs - (delaysMs[kept - 1] ?? NaN);
}
