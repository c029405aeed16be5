import { expect, test } from 'vitest';
import { callsIn, lossOf, network, sector } from '../sample-calls.ts';
import { NO_ALERTS } from './alert.ts';
import { judge } from './judge.ts';

const BAD = sector(2);
const lossy = (percent) => network(4, 12, (cell) => cell === BAD && { uplink: lossOf(percent) });
const times = (count, samples) => Array(count).fill(samples);

/** What happens over these minutes. The state goes through JSON, as it does in the store. */
function story(minutes) {
  let state = NO_ALERTS;
  return minutes.flatMap((samples, at) => {
    const { opened, escalated, resolved, ...next } = judge(state, samples, (at + 1) * 60e6);
    state = JSON.parse(JSON.stringify(next.state));
    return [
      ...opened.map((alert) => `${at + 1}: ${alert.cause} by ${alert.trigger}`),
      ...escalated.map((alert) => `${at + 1}: now ${alert.severity} by ${alert.trigger}`),
      ...resolved.map((alert) => `${at + 1}: ${alert.cause} ${alert.resolution}`),
    ];
  });
}

test('a fault opens once it is confirmed, and resolves after five sound minutes', () => {
  expect(story([...times(4, lossy(6)), ...times(8, lossy(0))])).toEqual([
    '2: uplink-loss by threshold',
    '10: uplink-loss recovered',
  ]);
});

test('a fault seen once opens nothing, unless the traffic ends there', () => {
  expect(story([lossy(6), lossy(0), lossy(6), lossy(0)])).toEqual([]);
  expect(judge(NO_ALERTS, lossy(6), 30e6, { isLast: true }).opened).toHaveLength(1);
});

test('a fault that comes and goes is one alert', () => {
  const cycle = [...times(2, lossy(6)), ...times(4, lossy(0))];
  expect(story(times(6, cycle).flat())).toEqual(['2: uplink-loss by threshold']);
});

test('one ruined call opens nothing, however long it lasts', () => {
  const samples = [...network(4, 5), ...callsIn(sector(9), 1, { uplink: lossOf(50) })];
  expect(story(times(20, samples))).toEqual([]);
});

test('a cell that falls quiet has not recovered', () => {
  expect(story([...times(2, lossy(6)), ...times(60, network(1, 3))])).toEqual([
    '2: uplink-loss by threshold',
    '62: uplink-loss no-traffic',
  ]);
});

test('a cell that leaves its own baseline alerts, and one that was always so does not', () => {
  expect(story([...times(20, lossy(0.1)), ...times(60, lossy(1.2))])).toEqual([
    '22: uplink-loss by baseline',
  ]);
  expect(story(times(30, lossy(1.2)))).toEqual([]);
});

test('an alert that gets worse says so once, and never falls back', () => {
  const percents = [1.2, 1.2, 2, 2, 9, 2, 9];
  expect(story([...times(20, lossy(0.1)), ...percents.map(lossy)])).toEqual([
    '22: uplink-loss by baseline',
    '23: now warning by threshold',
    '25: now critical by threshold',
  ]);
});

test('a fault that spreads is merged upwards, and does not scatter as it recedes', () => {
  const hit = (isHit) => network(6, 12, (cell, site) => isHit(cell, site) && { uplink: lossOf(5) });
  const [cell, site, all] = [hit((c) => c === BAD), hit((_, s) => s === 2), hit(() => true)];
  const stages = [cell, site, all, site].flatMap((samples) => times(3, samples));
  expect(story([...stages, ...times(6, lossy(0))])).toEqual([
    '2: uplink-loss by threshold',
    '5: backhaul by threshold',
    '5: uplink-loss merged',
    '8: core by threshold',
    '8: backhaul merged',
    '15: core recovered',
  ]);
});
