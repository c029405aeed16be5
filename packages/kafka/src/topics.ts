import { setTimeout as sleep } from 'node:timers/promises';
import type { Admin } from 'kafkajs';
import { explain, KafkaRefusal } from './errors.ts';
import { topicName, type KafkaSettings, type Topic } from './settings.ts';

const LEADER_POLLS = 100;
const POLL_MS = 100;
const MAX_REPLICAS = 3;

/** Creates those that are missing, and waits until every partition has a leader. */
export async function ensureTopics(
  admin: Admin,
  settings: KafkaSettings,
  wanted: Topic[],
): Promise<void> {
  const names = wanted.map((topic) => topicName(settings, topic));
  const existing = await admin.listTopics();
  const missing = names.filter((name) => !existing.includes(name));
  if (missing.length > 0) {
    const { brokers } = await admin.describeCluster();
    const topics = missing.map((topic) => ({
      topic,
      numPartitions: topic === topicName(settings, 'summaries') ? settings.partitions : 1,
      replicationFactor: Math.min(brokers.length, MAX_REPLICAS),
      // Consumers merge the topics by this time, and probes' clocks are not to be trusted with it.
      configEntries: [{ name: 'message.timestamp.type', value: 'LogAppendTime' }],
    }));
    // Waiting for leaders in the same call races on KRaft (tulios/kafkajs 1563).
    await admin.createTopics({ topics, waitForLeaders: false }).catch((error: unknown) => {
      const cause = explain(error);
      if (!(cause instanceof KafkaRefusal)) throw error;
      throw new KafkaRefusal(`${cause.message} (it has to create ${missing.join(', ')})`);
    });
  }

  for (let poll = 0; poll < LEADER_POLLS; poll++) {
    const { topics } = await admin.fetchTopicMetadata();
    const ready = topics.filter(
      ({ name, partitions }) =>
        names.includes(name) &&
        partitions.length > 0 &&
        partitions.every(({ leader }) => leader >= 0),
    );
    const events = ready.find(({ name }) => name === topicName(settings, 'events'));
    if (events && events.partitions.length > 1) {
      throw new KafkaRefusal(
        `${events.name} has ${events.partitions.length} partitions, and must have one: ` +
          'every consumer has to read the events in the same order',
      );
    }
    if (ready.length === names.length) return;
    await sleep(POLL_MS);
  }
  throw new Error(`a partition of ${names.join(' or ')} has no leader`);
}
