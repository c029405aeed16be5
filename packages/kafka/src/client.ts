import kafkajs, { type Kafka, type SASLOptions } from 'kafkajs';
import { registerCodecs } from './codecs.ts';
import { stopIdleTimer } from './idle-timer.ts';
import type { KafkaSettings } from './settings.ts';

stopIdleTimer();
registerCodecs();

/** kafkajs gives up soon. Its callers here then start afresh, and say meanwhile what is wrong. */
export const RETRY = { retries: 3, initialRetryTime: 200, maxRetryTime: 1000 };

export function clientOf({ brokers, tls, sasl }: KafkaSettings): Kafka {
  return new kafkajs.Kafka({
    clientId: 'cellmos',
    brokers,
    ssl: tls,
    sasl: sasl as SASLOptions | undefined,
    connectionTimeout: 10_000,
    enforceRequestTimeout: true,
    retry: RETRY,
    logLevel: kafkajs.logLevel.NOTHING,
  });
}
