import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { atMost, KafkaRefusal, Reader, rest, untilAborted } from '@cellmos/kafka';
import type { KafkaSettings } from '@cellmos/kafka';
import type { ScoringSettings } from '@cellmos/scoring';
import type { RowWriter } from '@cellmos/store';
import { DeadLetters } from './dead-letters.ts';
import { Merge, type Next } from './merge.ts';
import { RecordScorer } from './records.ts';

/** kafkajs sends its heartbeats between slices of work (tulios/kafkajs 1396). */
const SLICE_MS = 50;
const IDLE_MS = 50;
const RETRY_MS = 1000;
/** Just under the age at which the writer would send a batch by itself. */
const CHECKPOINT_MS = 850;
const STUCK_MS = 60_000;
const DRAIN_MS = 10_000;

export interface IngestOptions {
  kafka: KafkaSettings;
  group: string;
  scoring: ScoringSettings;
  /** Signalling and media join up if they reach Kafka within this time of each other. */
  joinWindowMs: number;
  /** A restart recovers the calls that began up to this long before. */
  recoveryMs: number;
  warn(line: string): void;
}

export interface IngestFigures {
  lagRecords: { events: number; summaries: number };
  /** The age of the oldest record that waits. Zero with no partition. */
  lagMs: number;
  partitions: number;
  calls: number;
  deadLetters: number;
  unattributed: number;
  revised: number;
}

/** One consumer of the group: all the events, and its share of the summaries, into the store. */
export class Ingest {
  private readonly events: Reader;
  private readonly summaries: Reader;
  private readonly merge: Merge;
  private readonly deadLetters: DeadLetters;
  private records: RecordScorer;
  private storeProblem: Error | undefined;
  private saving: Promise<void> | undefined;
  private savingSinceMs = 0;
  private checkpointMs = 0;
  private sliceEndMs = 0;

  constructor(
    private readonly writer: RowWriter,
    private readonly options: IngestOptions,
  ) {
    const { kafka, group, scoring, joinWindowMs, recoveryMs, warn } = options;
    // A group of its own, which commits nothing, since every consumer needs every event.
    this.events = new Reader(kafka, 'events', `${group}.events.${randomUUID()}`);
    this.summaries = new Reader(kafka, 'summaries', group);
    this.merge = new Merge(this.events, this.summaries, joinWindowMs + recoveryMs);
    this.deadLetters = new DeadLetters(kafka, warn);
    this.records = new RecordScorer(scoring, writer);
  }

  /** Why rows are not flowing, if they are not. */
  get problem(): Error | undefined {
    const isStuck = this.saving && performance.now() - this.savingSinceMs > STUCK_MS;
    const stuck = isStuck ? new Error('the last write has not finished') : undefined;
    return this.storeProblem ?? this.summaries.problem ?? this.events.problem ?? stuck;
  }

  get figures(): IngestFigures {
    const lagOf = ({ partitions }: Reader): number =>
      [...partitions.values()].reduce((sum, { lag }) => sum + lag, 0);
    const { size } = this.summaries.partitions;
    const { clockMs } = this.merge;
    return {
      lagRecords: { events: lagOf(this.events), summaries: lagOf(this.summaries) },
      lagMs: size > 0 && clockMs > 0 ? Date.now() - clockMs : 0,
      partitions: size,
      calls: this.records.scorer.calls,
      deadLetters: this.deadLetters.count,
      ...this.records.scorer.counts,
    };
  }

  /** Runs until the signal, then saves its work. Rejects if Kafka refuses it from the start. */
  async run(signal: AbortSignal): Promise<void> {
    try {
      await this.untilJoined(signal);
      if (!signal.aborted) await untilAborted(signal, this.deadLetters.prepare());
      while (!signal.aborted) await this.step(signal);
      const drain = async (): Promise<void> => {
        await this.saving;
        await this.checkpoint(AbortSignal.timeout(DRAIN_MS));
        await this.saving;
      };
      if (!this.storeProblem) await atMost(DRAIN_MS, drain());
    } finally {
      await Promise.all([this.summaries.close(), this.events.close(), this.deadLetters.close()]);
    }
  }

  private async untilJoined(signal: AbortSignal): Promise<void> {
    while (!signal.aborted && (this.summaries.problem ?? this.events.problem)) {
      for (const { problem } of [this.summaries, this.events]) {
        if (problem instanceof KafkaRefusal) throw problem;
      }
      this.warnOfKafka();
      await rest(IDLE_MS, signal);
    }
  }

  private warnOfKafka(): void {
    const { problem, hasFailed } = this.summaries.problem ? this.summaries : this.events;
    if (problem && hasFailed) this.options.warn(`${problem.message}. Trying again`);
  }

  private async step(signal: AbortSignal): Promise<void> {
    this.warnOfKafka();
    const restarts = await this.merge.adopt().catch(async (error: Error) => {
      this.options.warn(error.message);
      await rest(RETRY_MS, signal);
    });
    if (restarts) this.records = new RecordScorer(this.options.scoring, this.writer);

    await this.pace(signal);
    let next: Next | undefined;
    while (!signal.aborted && !this.deadLetters.isFull && performance.now() < this.sliceEndMs) {
      if (!(next = this.merge.next())) break;
      await this.use(next, signal);
    }
    this.events.regulate();
    this.summaries.regulate();
    if (performance.now() - this.checkpointMs >= CHECKPOINT_MS) await this.checkpoint(signal);
    if (!next) await rest(IDLE_MS, signal);
  }

  private async use({ record, source, bookmark }: Next, signal: AbortSignal): Promise<void> {
    const { records } = this;
    if (records.isRecovering && record.timeMs >= this.merge.recoverToMs) {
      if (!(await this.revise(signal))) return;
      records.isRecovering = false;
    }
    if (bookmark) {
      const { fault, revisable } = records.summaries(record);
      bookmark.took(record, revisable);
      if (fault && record.offset >= bookmark.committedOffset) this.deadLetters.add(record, fault);
    } else {
      const fault = records.events(record);
      // Every consumer finds the same fault, and one of them reports it.
      const reports = !records.isRecovering && this.summaries.partitions.has(0);
      if (fault && reports) this.deadLetters.add(record, fault);
    }
    source.take();
  }

  /** Begins a slice of work, once the store has room. The queues fill meanwhile, and fetching stops. */
  private async pace(signal: AbortSignal): Promise<void> {
    await nextTurn();
    while (!signal.aborted) {
      try {
        await untilAborted(signal, this.writer.ready());
        break;
      } catch (error) {
        this.noteStore(error as Error);
        await rest(RETRY_MS, signal);
      }
    }
    this.sliceEndMs = performance.now() + SLICE_MS;
  }

  /** Returns false if the signal cut it short. */
  private async revise(signal: AbortSignal): Promise<boolean> {
    const revisions = this.records.scorer.revise();
    while (!revisions.next().done) {
      if (performance.now() < this.sliceEndMs) continue;
      await this.pace(signal);
      if (signal.aborted && this.storeProblem) return false;
    }
    return true;
  }

  /** The offsets are noted first, so that they cover no row that the flush does not. */
  private async checkpoint(signal: AbortSignal): Promise<void> {
    if (this.summaries.partitions.size === 0 || !(await this.revise(signal))) return;
    const beforeMs = this.merge.clockMs - this.options.joinWindowMs;
    this.records.scorer.forget(beforeMs);
    this.merge.forget(beforeMs);
    this.checkpointMs = performance.now();
    if (this.saving) return;
    const commits = this.merge.commits();
    const save = async (): Promise<void> => {
      await this.writer.flush().catch((error: Error) => Promise.reject(this.noteStore(error)));
      this.storeProblem = undefined;
      await this.deadLetters.flush();
      await this.summaries.commit(commits);
    };
    this.savingSinceMs = this.checkpointMs;
    // A commit fails whenever the group rebalances, and the next one makes up for it.
    this.saving = save()
      .catch(() => undefined)
      .finally(() => (this.saving = undefined));
  }

  private noteStore(error: Error): Error {
    this.options.warn(`${error.message}. Reading waits for the store`);
    return (this.storeProblem = error);
  }
}
