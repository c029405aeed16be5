import kafkajs, { type ICustomPartitioner, type Producer as Connection } from 'kafkajs';
import { clientOf, RETRY } from './client.ts';
import { explain } from './errors.ts';
import { topicName, type KafkaSettings, type Topic } from './settings.ts';
import { ensureTopics } from './topics.ts';
import { atMost } from './waiting.ts';

const CLOSE_MS = 2000;

export interface OutgoingRecord {
  topic: Topic;
  /** Records with one lane go to one partition, however many the topic has. */
  lane: number;
  value: Buffer;
  headers?: Record<string, string>;
}

const byLane: ICustomPartitioner =
  () =>
  ({ partitionMetadata, message }) =>
    (message.partition ?? 0) % partitionMetadata.length;

/** Connects when it is first used, and again after any failure. Send one batch at a time. */
export class Producer {
  private connection: Connection | undefined;

  constructor(
    private readonly settings: KafkaSettings,
    private readonly topics: Topic[],
  ) {}

  /** Resolves once every replica has them. After a rejection, some may be there all the same. */
  async send(records: OutgoingRecord[]): Promise<void> {
    const topicMessages = records.map(({ topic, lane, value, headers }) => ({
      topic: topicName(this.settings, topic),
      messages: [{ partition: lane, value, headers }],
    }));
    try {
      const connection = this.connection ?? (await this.connect());
      if (records.length === 0) return;
      await connection.sendBatch({ topicMessages, compression: kafkajs.CompressionTypes.GZIP });
    } catch (error) {
      // Its sequence numbers can no longer be trusted.
      await this.close();
      throw explain(error);
    }
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    await atMost(CLOSE_MS, connection?.disconnect());
  }

  private async connect(): Promise<Connection> {
    const client = clientOf(this.settings);
    const admin = client.admin({ retry: RETRY });
    try {
      await admin.connect();
      await ensureTopics(admin, this.settings, this.topics);
    } finally {
      await atMost(CLOSE_MS, admin.disconnect());
    }
    // Its own retries are few (tulios/kafkajs 598), so its callers keep the records and try for ever.
    this.connection = client.producer({
      idempotent: true,
      maxInFlightRequests: 1,
      retry: RETRY,
      allowAutoTopicCreation: false,
      createPartitioner: byLane,
    });
    await this.connection.connect();
    return this.connection;
  }
}
