/** Kafka answered, and said no. Trying again will not help until someone changes a setting. */
export class KafkaRefusal extends Error {}

const REFUSED_TYPES = /AUTHORIZATION_FAILED|SASL|TOO_LARGE|INVALID_TOPIC|POLICY_VIOLATION/;
const REFUSED_CERTIFICATE = /certificate|altnames/i;

/** kafkajs wraps a cause in one error for each layer that gave up. */
function rootOf(error: unknown): Error & { type?: string } {
  if (!(error instanceof Error)) return new Error(String(error));
  const inner = error.cause ?? (error as Partial<AggregateError>).errors?.[0];
  return inner instanceof Error ? rootOf(inner) : error;
}

/** One line that names the cause. */
export function explain(error: unknown): Error {
  if (error instanceof KafkaRefusal) return error;
  const { name, message, type = '' } = rootOf(error);
  const cause = message.split('\n', 1).join('') || name;
  const isRefusal =
    name === 'KafkaJSSASLAuthenticationError' ||
    REFUSED_TYPES.test(type) ||
    REFUSED_CERTIFICATE.test(message);
  return isRefusal
    ? new KafkaRefusal(`cannot use Kafka: ${cause}`)
    : new Error(`Kafka does not answer: ${cause}`);
}
