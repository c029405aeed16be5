// Memory through a day of calls that never send a BYE.
import { ok, strictEqual } from 'node:assert';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Probe, readCaptures } from '@cellmos/probe';
import { DEFAULT_SETTINGS, RevisingScorer, Scorer, type RowSink } from '@cellmos/scoring';
import { Simulation } from '@cellmos/simulator';
import type { Figure } from './figure.ts';

const HOURS = 24;
/** The longest that a table of calls keeps one is two hours. */
const SETTLED_HOUR = 4;
const REPORTED_HOURS = [12, 18, 24];
const JOIN_WINDOW_MS = 600_000;

/** What is alive on the heap and outside it, the kernel's memory included. */
function liveMib(): number {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;
  // Buffers are released by the collection after the one that found them dead.
  collectGarbage();
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

class Totals implements RowSink {
  packets = 0;
  unclaimed = 0;

  window({ packets, callKey }: Parameters<RowSink['window']>[0]): void {
    this.packets += packets;
    if (callKey === null) this.unclaimed++;
  }

  call(): void {
    return;
  }
}

export async function* dayFigures(): AsyncGenerator<Figure> {
  const simulation = new Simulation({
    sites: 1,
    concurrentCalls: 1,
    meanCallS: 3,
    missingByeShare: 1,
    dropShare: 0,
    mobileToMobileShare: 0,
    codecMix: { 'AMR-WB': 1 },
    collectTruth: false,
  });
  const totals = new Totals();
  const scorer = new Scorer(DEFAULT_SETTINGS, totals);
  const consumer = new RevisingScorer(DEFAULT_SETTINGS, new Totals());
  const probe: Probe = new Probe(
    { probeId: 'core-1', position: 'core' },
    {
      event(event) {
        ok(event.detail.case !== 'sip' || event.detail.value.method !== 'BYE', 'a call sent a BYE');
        scorer.event(event);
        consumer.event(event, probe.nowUs / 1000);
      },
      summary(summary) {
        scorer.summary(summary);
        consumer.summary(summary, probe.nowUs / 1000);
      },
    },
  );

  const hourlyMib: number[] = [];
  async function* day(): AsyncGenerator<Uint8Array> {
    for (let minute = 1; minute <= HOURS * 60; minute++) {
      yield simulation.advance(simulation.startUs + minute * 60e6);
      scorer.advance(probe.nowUs);
      Array.from(consumer.revise());
      consumer.forget(probe.nowUs / 1000 - JOIN_WINDOW_MS);
      if (minute % 60 === 0) hourlyMib.push(liveMib());
    }
  }
  await readCaptures(probe, [{ name: 'a day', bytes: day() }]);
  probe.finish();
  scorer.flush();
  strictEqual(probe.counters.packets, simulation.packets);
  strictEqual(totals.unclaimed, 0);
  ok(totals.packets > 0.8 * simulation.packets, `only ${totals.packets} packets were scored`);

  const grown = REPORTED_HOURS.map(
    (hour) =>
      `${((hourlyMib[hour - 1] ?? NaN) - (hourlyMib[SETTLED_HOUR - 1] ?? NaN)).toFixed(1)} MiB by hour ${hour}`,
  );
  yield {
    name: `A day of ${simulation.calls.toLocaleString('en')} calls with no BYE, through a probe and both scorers`,
    measured: `from hour ${SETTLED_HOUR}, live memory changes by ${grown.join(', ')}; a consumer ends with ${consumer.calls} calls`,
    target: 'flat',
  };
}
