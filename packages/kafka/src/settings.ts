export interface KafkaSettings {
  /** Each is HOST:PORT. */
  brokers: string[];
  topicPrefix: string;
  /** For a summaries topic that has to be created. */
  partitions: number;
  /** PEM text. Without `ca`, the system's authorities are trusted. */
  tls?: { ca?: string; cert?: string; key?: string };
  sasl?: {
    mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512';
    username: string;
    password: string;
  };
}

export type Topic = 'events' | 'summaries' | 'dead-letters';

export function topicName({ topicPrefix }: KafkaSettings, topic: Topic): string {
  return `${topicPrefix}.${topic}`;
}
