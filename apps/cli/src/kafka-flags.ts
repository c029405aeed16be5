import { createSecureContext } from 'node:tls';
import type { IngestOptions } from '@cellmos/ingest';
import type { KafkaSettings } from '@cellmos/kafka';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { readText } from './files.ts';
import { integerIn, numberIn, UsageError } from './flags.ts';
import { scoringSettingsOf, type ScoringFlags } from './pipeline-flags.ts';
import { warn } from './running.ts';
import { readSecret } from './secret.ts';

const MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;
const DEFAULT_PORT = 9092;

export interface KafkaFlags {
  kafka?: string[];
  topicPrefix: string;
  partitions: number;
  kafkaTls?: boolean;
  kafkaCa?: string;
  kafkaCert?: string;
  kafkaKey?: string;
  kafkaSasl?: (typeof MECHANISMS)[number];
  kafkaUsername?: string;
  kafkaPassword?: string;
  kafkaPasswordFile?: string;
}

export interface ConsumerFlags extends KafkaFlags {
  group?: string;
  joinWindowS: number;
  recoveryMinutes: number;
}

function parseBrokers(list: string): string[] {
  return list.split(',').map((broker) => {
    const [, host, port = DEFAULT_PORT] = /^([\w.-]+)(?::(\d{1,5}))?$/.exec(broker.trim()) ?? [];
    if (host && Number(port) > 0 && Number(port) < 65536) return `${host}:${port}`;
    throw new InvalidArgumentError('It must be HOST:PORT, or several with commas between.');
  });
}

function parseName(text: string): string {
  if (/^[\w.-]{1,200}$/.test(text)) return text;
  throw new InvalidArgumentError('It may hold letters, digits, dots, hyphens and underscores.');
}

export function addKafkaFlags(command: Command): Command {
  return command
    .option('--kafka <hosts>', 'the brokers, as HOST:PORT,HOST:PORT', parseBrokers)
    .option('--topic-prefix <name>', "what the topics' names begin with", parseName, 'cellmos')
    .option('--partitions <n>', 'of the summaries topic, if it is missing', integerIn(1, 1000), 12)
    .option('--kafka-tls', 'use TLS, which the next three flags also turn on')
    .option('--kafka-ca <file>', "the authority that signed the brokers' certificates (PEM)")
    .option('--kafka-cert <file>', 'a client certificate (PEM)')
    .option('--kafka-key <file>', 'its private key (PEM)')
    .addOption(new Option('--kafka-sasl <mechanism>', 'sign in with SASL').choices(MECHANISMS))
    .option('--kafka-username <name>', 'the SASL user')
    .option('--kafka-password <text>', "its password; prefer this flag's variable")
    .option('--kafka-password-file <file>', 'the same, from a file');
}

export function addConsumerFlags(command: Command): Command {
  return addKafkaFlags(command)
    .option(
      '--group <id>',
      'the consumer group (default: PREFIX.ingest or PREFIX.serve)',
      parseName,
    )
    .option(
      '--join-window-s <s>',
      'how far apart signalling and its media may reach Kafka',
      numberIn(60, 86_400),
      600,
    )
    .option(
      '--recovery-minutes <n>',
      'the longest call that a restart recovers',
      numberIn(0, 10_080),
      120,
    );
}

function tlsOf(flags: KafkaFlags): KafkaSettings['tls'] {
  const { kafkaTls, kafkaCa, kafkaCert, kafkaKey } = flags;
  if (!kafkaTls && !kafkaCa && !kafkaCert && !kafkaKey) return undefined;
  if (!kafkaCert !== !kafkaKey) throw new UsageError('--kafka-cert and --kafka-key go together');
  const tls = {
    ca: kafkaCa && readText('--kafka-ca', kafkaCa),
    cert: kafkaCert && readText('--kafka-cert', kafkaCert),
    key: kafkaKey && readText('--kafka-key', kafkaKey),
  };
  try {
    createSecureContext(tls);
  } catch (error) {
    throw new UsageError(`--kafka-cert and --kafka-key: ${(error as Error).message}`);
  }
  return tls;
}

function saslOf(flags: KafkaFlags): KafkaSettings['sasl'] {
  const { kafkaSasl: mechanism, kafkaUsername: username } = flags;
  const { kafkaPasswordFile: file, kafkaPassword } = flags;
  const password = file ? readSecret('--kafka-password-file', file) : kafkaPassword;
  if (mechanism && username && password) return { mechanism, username, password };
  if (!mechanism && !username && !password) return undefined;
  throw new UsageError(
    'SASL needs --kafka-sasl, --kafka-username, and --kafka-password-file or CELLMOS_KAFKA_PASSWORD',
  );
}

export function kafkaSettingsOf(flags: KafkaFlags): KafkaSettings {
  const { kafka: brokers, topicPrefix, partitions } = flags;
  if (!brokers) throw new UsageError('say where Kafka is, with --kafka HOST:PORT');
  return { brokers, topicPrefix, partitions, tls: tlsOf(flags), sasl: saslOf(flags) };
}

export function ingestOptionsOf(flags: ConsumerFlags & ScoringFlags): IngestOptions {
  return {
    kafka: kafkaSettingsOf(flags),
    group: flags.group ?? `${flags.topicPrefix}.ingest`,
    scoring: scoringSettingsOf(flags),
    joinWindowMs: flags.joinWindowS * 1000,
    recoveryMs: flags.recoveryMinutes * 60_000,
    warn,
  };
}
