import { codecChoice } from './call/codecs.ts';
import { Scheduler } from './engine/scheduler.ts';
import { Tap } from './engine/tap.ts';
import { Line, type World } from './line.ts';
import type { PlantedFault } from './network/faults.ts';
import type { Cell, Site } from './network/layout.ts';
import { Network } from './network/network.ts';
import { settle, type SimulationOptions } from './options.ts';
import { concat } from './packets/bytes.ts';
import { pcap } from './packets/capture-file.ts';
import { Random } from './random.ts';
import type { Truth } from './truth.ts';

/** A slice holds about 10 MB of packets, if that keeps it within these limits. */
const SLICE_CALL_SECONDS = 1000;
const SHORTEST_SLICE_US = 200_000;
const LONGEST_SLICE_US = 2_000_000;

/** A mobile network, as a probe between its base stations and its core sees it. */
export class Simulation {
  readonly startUs: number;
  readonly sites: readonly Site[];
  readonly cells: readonly Cell[];
  readonly faults: readonly PlantedFault[];
  private readonly world: World;
  /** Times the changes in the cells' conditions. */
  private readonly clock: Scheduler;
  private readonly lines: Line[];
  private readonly sliceUs: number;
  private hasBegun = false;
  private isFinished = false;

  /** @throws RangeError that names the option at fault. */
  constructor(options: SimulationOptions = {}) {
    const settings = settle(options);
    const { startUs, concurrentCalls } = settings;
    const random = new Random(settings.seed);
    this.clock = new Scheduler(startUs);
    const network = new Network(settings, this.clock, random.fork());
    this.world = {
      settings,
      network,
      codecs: codecChoice(settings.codecMix),
      tap: new Tap(startUs),
    };
    this.lines = Array.from(
      { length: concurrentCalls },
      (_, index) => new Line(this.world, index, random.fork()),
    );
    const sliceUs = Math.ceil((1e6 * SLICE_CALL_SECONDS) / concurrentCalls);
    this.sliceUs = Math.min(Math.max(sliceUs, SHORTEST_SLICE_US), LONGEST_SLICE_US);
    this.startUs = startUs;
    this.sites = network.layout.sites;
    this.cells = network.layout.cells;
    this.faults = network.faults;
  }

  /** The Unix time that the simulation has reached. */
  get nowUs(): number {
    return this.clock.unixUs;
  }

  /** How many packets it has written. */
  get packets(): number {
    return this.world.tap.packets;
  }

  /** How many calls it has begun. */
  get calls(): number {
    return this.lines.reduce((sum, line) => sum + line.calls, 0);
  }

  /**
   * The pcap records before the Unix time `untilUs`, in time order; the first call also gives the
   * file header. How a run is cut into steps does not change its bytes.
   */
  advance(untilUs: number): Uint8Array {
    if (!Number.isFinite(untilUs)) throw new RangeError(`cannot advance to ${untilUs}`);
    return concat([...this.chunks(untilUs)]);
  }

  /** As `advance`, in pieces of at most two seconds. None is empty. */
  *chunks(untilUs: number): Generator<Uint8Array> {
    const endUs = Math.floor(untilUs) - this.startUs;
    yield* this.slices(() => !this.isFinished && this.clock.nowUs < endUs, endUs);
  }

  /** Hangs up every call, which takes a few more seconds, and gives the last records. */
  finish(): Uint8Array {
    return concat([...this.lastChunks()]);
  }

  /** A whole capture in pieces: the traffic until `durationS` after the start, then `finish`. */
  *capture(durationS: number): Generator<Uint8Array> {
    yield* this.chunks(this.startUs + durationS * 1e6);
    yield* this.lastChunks();
  }

  /** The truth so far. */
  truth(): Truth {
    const { network, settings } = this.world;
    if (!settings.collectTruth)
      throw new Error('this simulation was made with collectTruth: false');
    const calls = this.lines
      .flatMap((line) => line.collected)
      .sort((a, b) => a.startUs - b.startUs);
    return structuredClone({
      seed: settings.seed,
      startUs: this.startUs,
      endUs: this.nowUs,
      packets: this.packets,
      sites: network.layout.sites,
      cells: network.cells.map((cell) => cell.truth),
      faults: network.faults,
      calls: calls.map((call) => call.truth()),
      streams: calls.flatMap((call) => call.streams()),
    });
  }

  private lastChunks(): Generator<Uint8Array> {
    this.isFinished = true;
    for (const line of this.lines) line.close();
    return this.slices(() => this.lines.some((line) => line.isBusy), Infinity);
  }

  /** A slice ends where the cells' conditions change, so every line meets the same ones. */
  private *slices(goesOn: () => boolean, limitUs: number): Generator<Uint8Array> {
    const { clock } = this;
    if (!this.hasBegun) {
      this.hasBegun = true;
      yield pcap([]);
    }
    while (goesOn()) {
      clock.runUntil(clock.nowUs + 1);
      const endUs = Math.min(clock.nowUs + this.sliceUs, clock.nextDueUs, limitUs);
      for (const line of this.lines) line.scheduler.runUntil(endUs);
      clock.runUntil(endUs);
      const records = this.world.tap.drain(endUs);
      if (records.length > 0) yield records;
    }
  }
}
