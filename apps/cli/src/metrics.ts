// The Prometheus metrics of a probe and of a consumer. Each is read as it is scraped.
import type { Ingest } from '@cellmos/ingest';
import type { Outbox } from '@cellmos/kafka';
import type { Probe } from '@cellmos/probe';
import type { Store } from '@cellmos/store';
import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';

type Read = () => number | Record<string, number>;

export class Metrics {
  private readonly registry = new Registry();
  private readonly unattributed: (() => number)[] = [];

  text(): Promise<string> {
    return this.registry.metrics();
  }

  /** The API has these already, and likewise the store's. */
  addProcess(): this {
    collectDefaultMetrics({ register: this.registry });
    return this;
  }

  addStore(store: Store): this {
    const { writer } = store;
    this.add('store_rows_written_total', 'Rows made durable', () => writer.written);
    this.add('store_buffered_bytes', 'Rows waiting to be written', () => writer.bufferedBytes);
    this.add('store_refresh_seconds', 'The last rollup update', () => store.lastRefreshMs / 1000);
    return this;
  }

  addProbe(probe: Probe): this {
    const count = (name: string, help: string, field: keyof Probe['counters']): void =>
      this.add(`probe_${name}_total`, help, () => Number(probe.counters[field]));
    count('packets', 'Packets read', 'packets');
    count('capture_drops', 'Packets that the capture says it dropped', 'captureDrops');
    count('malformed_packets', 'Packets that did not parse', 'malformed');
    count('sip_messages', 'SIP messages read', 'sipMessages');
    count('voice_streams', 'Voice streams found', 'voiceStreams');
    count('streams_refused', 'Streams that found the table full', 'streamsRefused');
    count('table_overflows', 'Dialogs and sessions forgotten for lack of room', 'tableOverflows');
    return this;
  }

  addOutbox(outbox: Outbox, spoolMaxBytes: number): this {
    const { spool, sent } = outbox;
    this.add('probe_delivering', '1 unless Kafka is failing', () => Number(!outbox.problem));
    this.add('probe_sent_messages_total', 'Events and summaries delivered', () => sent.messages);
    this.add('probe_sent_bytes_total', 'Their size before compression', () => sent.bytes);
    this.add('probe_spool_bytes', 'What waits on disk for Kafka', () => spool.bytes);
    this.add('probe_spool_max_bytes', "The spool's cap", () => spoolMaxBytes);
    this.add('probe_spool_drops_total', 'Events and summaries dropped', () => spool.dropped);
    return this;
  }

  addIngest(ingest: Ingest): this {
    const figure = (name: string, help: string, field: keyof Ingest['figures']): void =>
      this.add(`ingest_${name}`, help, () => ingest.figures[field]);
    this.add('ingest_healthy', '1 while Kafka and the store answer', () => Number(!ingest.problem));
    this.add('ingest_lag_seconds', 'How far behind it is', () => ingest.figures.lagMs / 1000);
    figure('lag_records', 'Records that it has yet to use', 'lagRecords');
    figure('partitions', 'Its partitions of the summaries topic', 'partitions');
    figure('calls', 'Calls in its memory', 'calls');
    figure('dead_letters_total', 'Records that it could not use', 'deadLetters');
    figure('revised_windows_total', 'Windows scored again for late signalling', 'revised');
    return this.addUnattributed(() => ingest.figures.unattributed);
  }

  /** `serve` can have both a probe of its own and a consumer. */
  addUnattributed(read: () => number): this {
    if (this.unattributed.push(read) > 1) return this;
    this.add('unattributed_windows_total', 'Windows first scored with no call', () =>
      this.unattributed.reduce((sum, part) => sum + part(), 0),
    );
    return this;
  }

  /** A name that ends in `_total` is a counter's. Several values are told apart by `kind`. */
  private add(name: string, help: string, read: Read): void {
    function collect(this: Counter | Gauge): void {
      const value = read();
      this.reset();
      if (typeof value === 'number') return this.inc(value);
      for (const [kind, part] of Object.entries(value)) this.inc({ kind }, part);
    }
    const registers = [this.registry];
    const settings = { name: `cellmos_${name}`, help, labelNames: ['kind'], registers, collect };
    if (name.endsWith('_total')) new Counter<string>(settings);
    else new Gauge<string>(settings);
  }
}
