import type { Admin, Consumer, EachBatchPayload } from 'kafkajs';
import { clientOf, RETRY } from './client.ts';
import { UNREADABLE_KEY } from './codecs.ts';
import { explain } from './errors.ts';
import { LogRecord, Partition } from './partition.ts';
import { topicName, type KafkaSettings, type Topic } from './settings.ts';
import { ensureTopics } from './topics.ts';
import { atMost, backOffMs, rest } from './waiting.ts';

/** A member that dies keeps its partitions for this long. */
const SESSION_TIMEOUT_MS = 10_000;
const POLL_MS = 500;
const MAX_POLL_FAILURES = 3;
const CLOSE_MS = 5000;

export interface Commit {
  partition: number;
  offset: number;
  metadata: string;
}

/**
 * A group member that fetches into bounded queues, and is rebuilt whenever it fails. No work is done
 * in kafkajs's handler, so a bad record cannot loop there and its heartbeats never wait on a store.
 */
export class Reader {
  /** The assigned partitions that have been given a start. They outlive a rebalance. */
  readonly partitions = new Map<number, Partition>();
  /** Why it is not reading, until it is again. */
  problem: Error | undefined = new Error('it has not yet joined its Kafka group');
  hasFailed = false;
  private assigned: number[] = [];
  private session: { consumer: Consumer; admin: Admin } | undefined;
  private readonly paused = new Set<number>();
  private readonly topic: string;
  private readonly stop = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    private readonly settings: KafkaSettings,
    private readonly kind: Topic,
    private readonly groupId: string,
  ) {
    this.topic = topicName(settings, kind);
    this.running = this.supervise();
  }

  /** The assigned partitions that are not fetched until `start` says from where. */
  get unstarted(): number[] {
    return this.session ? this.assigned.filter((id) => !this.partitions.has(id)) : [];
  }

  start(id: number, offset: number): void {
    if (!this.assigned.includes(id)) return;
    this.partitions.set(id, new Partition(offset));
    this.session?.consumer.seek({ topic: this.topic, partition: id, offset: String(offset) });
    this.regulate();
  }

  /** Fetches only the partitions that have room. Call it after taking records. */
  regulate(): void {
    for (const id of this.assigned) {
      const waits = this.partitions.get(id)?.isFull ?? true;
      if (waits === this.paused.has(id)) continue;
      const which = [{ topic: this.topic, partitions: [id] }];
      this.paused[waits ? 'add' : 'delete'](id);
      this.session?.consumer[waits ? 'pause' : 'resume'](which);
    }
  }

  /** The first offset of partition 0 from a time on. */
  offsetAt(timeMs: number): Promise<number> {
    return this.ask(async ({ admin }) => {
      const [found] = await admin.fetchTopicOffsetsByTimestamp(this.topic, Math.max(timeMs, 0));
      return Math.max(Number(found?.offset ?? 0), 0);
    });
  }

  committed(): Promise<Commit[]> {
    return this.ask(async ({ admin }) => {
      const [found] = await admin.fetchOffsets({ groupId: this.groupId, topics: [this.topic] });
      return (found?.partitions ?? []).map(({ partition, offset, metadata }) => ({
        partition,
        offset: Math.max(Number(offset), 0),
        metadata: metadata ?? '',
      }));
    });
  }

  commit(commits: Commit[]): Promise<void> {
    const own = commits
      .filter(({ partition }) => this.partitions.has(partition))
      .map((commit) => ({ ...commit, topic: this.topic, offset: String(commit.offset) }));
    return this.ask(async ({ consumer }) => {
      if (own.length > 0) await consumer.commitOffsets(own);
    });
  }

  async close(): Promise<void> {
    this.stop.abort();
    await atMost(CLOSE_MS, this.running);
  }

  private async ask<Answer>(
    question: (session: { consumer: Consumer; admin: Admin }) => Promise<Answer>,
  ): Promise<Answer> {
    if (!this.session) throw this.problem;
    return question(this.session).catch((error: unknown) => Promise.reject(explain(error)));
  }

  /** After some errors kafkajs stays dead and says nothing (tulios/kafkajs 1445). */
  private async supervise(): Promise<void> {
    const { signal } = this.stop;
    for (let failures = 0; !signal.aborted; failures++) {
      const client = clientOf(this.settings);
      const admin = client.admin({ retry: RETRY });
      const consumer = client.consumer({
        groupId: this.groupId,
        sessionTimeout: SESSION_TIMEOUT_MS,
        heartbeatInterval: 1000,
        maxWaitTimeInMs: 250,
        allowAutoTopicCreation: false,
        retry: { ...RETRY, restartOnFailure: async () => false },
      });
      await this.read(consumer, admin).catch((error: unknown) => {
        if (!this.problem) failures = 0;
        this.problem = explain(error);
        this.hasFailed = true;
      });
      this.session = undefined;
      await atMost(CLOSE_MS, Promise.allSettled([consumer.disconnect(), admin.disconnect()]));
      await rest(backOffMs(failures), signal);
    }
  }

  private async read(consumer: Consumer, admin: Admin): Promise<void> {
    const { topic } = this;
    const { signal } = this.stop;
    let crash: Error | undefined;
    let isOver = false;
    consumer.on(consumer.events.CRASH, ({ payload }) => (crash = payload.error));
    consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
      if (!isOver) this.joined({ consumer, admin }, payload.memberAssignment[topic] ?? []);
    });
    consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload }) => {
      if (isOver || payload.batchSize > 0) return;
      this.partitions.get(payload.partition)?.fetchedTo(Number(payload.lastOffset) + 1);
    });
    try {
      await admin.connect();
      await ensureTopics(admin, this.settings, [this.kind]);
      await consumer.connect();
      await consumer.subscribe({ topics: [topic], fromBeginning: true });
      await consumer.run({
        autoCommit: false,
        eachBatch: async (payload) => void (isOver || this.receive(payload)),
      });
      for (let failures = 0; !signal.aborted; await rest(POLL_MS, signal)) {
        if (crash) throw crash;
        try {
          await this.findEnds(admin);
          failures = 0;
        } catch (error) {
          // A change of leader is no reason to leave the group.
          if (++failures === MAX_POLL_FAILURES) throw error;
        }
      }
    } finally {
      isOver = true;
    }
  }

  /** kafkajs says nothing of a fetch that found no records, so a quiet partition has to be asked. */
  private async findEnds(admin: Admin): Promise<void> {
    const atMs = Date.now();
    for (const { partition, low, high } of await admin.fetchTopicOffsets(this.topic)) {
      this.partitions.get(partition)?.spanned(Number(low), Number(high), atMs);
    }
  }

  /** kafkajs goes back to the committed offsets at every join. */
  private joined(session: { consumer: Consumer; admin: Admin }, assigned: number[]): void {
    const { topic } = this;
    this.session = session;
    this.assigned = assigned;
    this.problem = undefined;
    for (const [id, { fetchedOffset }] of this.partitions) {
      if (!assigned.includes(id)) this.partitions.delete(id);
      else session.consumer.seek({ topic, partition: id, offset: String(fetchedOffset) });
    }
    this.paused.clear();
    if (assigned.length > 0) session.consumer.resume([{ topic, partitions: assigned }]);
    this.regulate();
  }

  private receive({ batch, isStale }: EachBatchPayload): void {
    const { topic, partition } = batch;
    const queue = this.partitions.get(partition);
    if (!queue || isStale()) return;
    // A producer that sets its own times may set them in the future, or not at all.
    const nowMs = Date.now();
    for (const { offset, timestamp, key, value } of batch.messages) {
      const isUnreadable = value === null && key?.equals(UNREADABLE_KEY);
      const timeMs = Number(timestamp) > 0 ? Math.min(Number(timestamp), nowMs) : nowMs;
      const bytes = isUnreadable ? null : (value ?? Buffer.alloc(0));
      queue.add(new LogRecord(topic, partition, Number(offset), timeMs, bytes));
    }
    queue.fetchedTo(Number(batch.lastOffset()) + 1);
    this.regulate();
  }
}
