import { crc32 } from 'node:zlib';
import { encodeBatch, HEARTBEAT_MS, streamIdOf } from '@cellmos/messages';
import type { CallEvent, Heartbeat, MediaSummary, MessageSink } from '@cellmos/messages';
import { KafkaRefusal } from './errors.ts';
import { Producer, type OutgoingRecord } from './producer.ts';
import type { KafkaSettings } from './settings.ts';
import { Spool } from './spool.ts';
import { atMost, backOffMs, rest } from './waiting.ts';

const LINGER_MS = 250;
/** While Kafka is away, so that a long outage does not make millions of files. */
const OUTAGE_LINGER_MS = 2000;
const SEGMENT_BYTES = 256 << 10;
/** Under a broker's default limit of 1 MiB, even if it all goes to one partition. */
const REQUEST_BYTES = 900 << 10;
const AHEAD_BYTES = 16 << 20;
/** A stream keeps to one lane, so one consumer sees all of it. */
const LANES = 12;
const EVENTS = -1;
const POLL_MS = 20;

export interface OutboxOptions {
  probeId: string;
  spoolFolder: string;
  spoolMaxBytes: number;
  /** Whether its input can wait for room. If not, a full spool drops its oldest messages. */
  canWait: boolean;
  heartbeat(): Heartbeat;
  warn(line: string): void;
}

/** A probe's way to Kafka. Every message passes through the spool, and leaves it once delivered. */
export class Outbox implements MessageSink {
  readonly sent = { messages: 0, bytes: 0 };
  readonly spool: Spool;
  /** Why it is not delivering, until it is again. */
  problem: Error | undefined;
  /** Rejects if Kafka refuses it before anything was delivered, which means a wrong setting. */
  readonly refused: Promise<never>;
  private readonly open = new Map<number, Uint8Array[]>();
  private openBytes = 0;
  private sealedMs = 0;
  private heartbeatMs = -Infinity;
  private readonly producer: Producer;
  private readonly timer = setInterval(() => this.sealIfDue(), LINGER_MS);
  private readonly stop = new AbortController();
  private readonly sending: Promise<void>;

  constructor(
    settings: KafkaSettings,
    private readonly options: OutboxOptions,
  ) {
    this.timer.unref();
    this.spool = new Spool(options.spoolFolder, options.warn);
    this.producer = new Producer(settings, ['events', 'summaries']);
    this.sending = rest(0, this.stop.signal).then(() => this.sendAll());
    this.refused = this.sending.then(() => new Promise<never>(() => undefined));
    this.refused.catch(() => undefined);
  }

  event(event: CallEvent): void {
    this.add(EVENTS, { events: [event] });
  }

  summary(summary: MediaSummary): void {
    const stream = summary.flow ? streamIdOf(summary.flow, summary.ssrc) : '';
    this.add(crc32(stream) % LANES, { summaries: [summary] });
  }

  /** Back-pressure, for an input that is read as fast as it can be. */
  async ready(signal: AbortSignal): Promise<void> {
    const { canWait, spoolMaxBytes } = this.options;
    const mustWait = (): boolean =>
      this.problem
        ? canWait && this.spool.bytes >= spoolMaxBytes
        : this.spool.bytes >= Math.min(AHEAD_BYTES, spoolMaxBytes / 2);
    while (mustWait() && !signal.aborted) await rest(POLL_MS, signal);
  }

  /** Resolves once all is delivered, or at the signal. */
  async drain(signal: AbortSignal): Promise<void> {
    this.seal();
    while (this.spool.bytes > 0 && !signal.aborted) await rest(POLL_MS, signal);
  }

  /** Spools what is open, and tries for a while to send a last heartbeat. */
  async close(withinMs: number): Promise<void> {
    clearInterval(this.timer);
    this.seal();
    this.stop.abort();
    let isReported = false;
    const farewell = async (): Promise<void> => {
      await this.sending;
      await this.producer.send([this.heartbeatRecord()]);
      isReported = true;
    };
    if (withinMs > 0) await atMost(withinMs, farewell());
    this.spool.close(isReported);
    await this.producer.close();
  }

  private add(lane: number, content: Parameters<typeof encodeBatch>[0]): void {
    let bytes: Uint8Array;
    try {
      bytes = encodeBatch(content);
      if (bytes.length > SEGMENT_BYTES) throw new RangeError('it is too large');
    } catch (error) {
      this.options.warn(`a message is dropped: ${(error as Error).message}`);
      return this.spool.countDrops(1);
    }
    const messages = this.open.get(lane);
    if (messages) messages.push(bytes);
    else this.open.set(lane, [bytes]);
    this.openBytes += bytes.length;
    if (this.openBytes >= Math.min(SEGMENT_BYTES, this.options.spoolMaxBytes / 4)) this.seal();
  }

  private sealIfDue(): void {
    if (!this.problem || performance.now() - this.sealedMs >= OUTAGE_LINGER_MS) this.seal();
  }

  private seal(): void {
    if (this.open.size === 0) return;
    const { probeId, canWait, spoolMaxBytes } = this.options;
    const records = [...this.open].map(([lane, messages]): OutgoingRecord => {
      const value = Buffer.concat(messages);
      if (lane === EVENTS) return { topic: 'events', lane: 0, value };
      // Each probe begins at another partition, so that many of them fill a wide topic.
      return { topic: 'summaries', lane: (crc32(probeId) >>> 8) + lane, value };
    });
    this.spool.append(records, [...this.open.values()].flat().length);
    if (!canWait) this.spool.trim(spoolMaxBytes);
    this.open.clear();
    this.openBytes = 0;
    this.sealedMs = performance.now();
  }

  /** Never spooled: an old heartbeat says nothing. */
  private heartbeatRecord(): OutgoingRecord {
    const { bytes: spoolBytes, dropped: spoolDrops } = this.spool;
    const heartbeats = [{ ...this.options.heartbeat(), spoolBytes, spoolDrops }];
    const value = Buffer.from(encodeBatch({ heartbeats }));
    return { topic: 'events', lane: 0, value };
  }

  private async sendAll(): Promise<void> {
    const { signal } = this.stop;
    for (let failures = 0; !signal.aborted;) {
      try {
        if (!(await this.sendOldest())) await rest(POLL_MS * 2, signal);
        failures = 0;
      } catch (error) {
        if (error instanceof KafkaRefusal && this.heartbeatMs === -Infinity) throw error;
        this.problem = error as Error;
        this.options.warn(`${this.problem.message}. Messages wait in the spool`);
        await rest(backOffMs(failures++), signal);
      }
    }
  }

  private async sendOldest(): Promise<boolean> {
    const nowMs = performance.now();
    const { segments, records } = this.spool.peek(REQUEST_BYTES);
    const beats = nowMs - this.heartbeatMs >= HEARTBEAT_MS;
    if (beats) records.push(this.heartbeatRecord());
    if (records.length === 0) return false;
    await this.producer.send(records);
    this.problem = undefined;
    if (beats) this.heartbeatMs = nowMs;
    this.spool.delivered(segments);
    for (const { messages, bytes } of segments) {
      this.sent.messages += messages;
      this.sent.bytes += bytes;
    }
    return true;
  }
}
