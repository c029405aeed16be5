import { KafkaRefusal, Producer } from '@cellmos/kafka';
import type { KafkaSettings, LogRecord, OutgoingRecord } from '@cellmos/kafka';

/** With its headers, a request of this size fits a broker's default limit. */
const REQUEST_BYTES = 900 << 10;
const HEADER_BYTES = 1000;
const MAX_REASON_LENGTH = 500;
const MAX_WAITING_BYTES = 16 << 20;

const sizeOf = ({ value }: OutgoingRecord): number => value.length + HEADER_BYTES;

/** Records that cannot be used, on their way to the topic that keeps them with the reason. */
export class DeadLetters {
  count = 0;
  private readonly waiting: OutgoingRecord[] = [];
  private waitingBytes = 0;
  private readonly producer: Producer;

  constructor(
    settings: KafkaSettings,
    private readonly warn: (line: string) => void,
  ) {
    this.producer = new Producer(settings, ['dead-letters']);
  }

  get isFull(): boolean {
    return this.waitingBytes >= MAX_WAITING_BYTES;
  }

  /** Creates the topic, so that it can be watched before anything goes wrong. */
  async prepare(): Promise<void> {
    await this.producer.send([]).catch(({ message }: Error) => this.warn(message));
  }

  add(record: LogRecord, why: string): void {
    const { topic, partition, offset } = record;
    const bytes = record.readValue() ?? Buffer.alloc(0);
    const reason = why.slice(0, MAX_REASON_LENGTH);
    const headers = { reason, topic, partition: String(partition), offset: String(offset) };
    const letter: OutgoingRecord = {
      topic: 'dead-letters',
      lane: 0,
      value: bytes.subarray(0, REQUEST_BYTES),
      headers:
        bytes.length > REQUEST_BYTES ? { ...headers, 'cut-from': `${bytes.length}` } : headers,
    };
    this.waiting.push(letter);
    this.waitingBytes += sizeOf(letter);
    this.count++;
    this.warn(`records of ${topic} are going to the dead-letter topic, which has the reasons`);
  }

  /** Sends those added so far. A topic that refuses them must not stall the partitions. */
  async flush(): Promise<void> {
    for (let left = this.waiting.length; left > 0;) {
      let bytes = 0;
      const over = this.waiting.findIndex((letter) => (bytes += sizeOf(letter)) > REQUEST_BYTES);
      const letters = this.waiting.slice(0, over < 0 ? undefined : Math.max(over, 1));
      await this.producer.send(letters).catch((error: Error) => {
        if (!(error instanceof KafkaRefusal)) throw error;
        this.warn(`a dead letter (${letters[0]?.headers?.reason}) is not kept: ${error.message}`);
      });
      for (const letter of this.waiting.splice(0, letters.length)) {
        this.waitingBytes -= sizeOf(letter);
      }
      left -= letters.length;
    }
  }

  close(): Promise<void> {
    return this.producer.close();
  }
}
