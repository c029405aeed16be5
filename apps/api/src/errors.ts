import { StoreError } from '@cellmos/store';
import type { FastifyError, FastifyReply, FastifyRequest } from 'fastify';
import type { ErrorBody } from './contract/index.ts';

type Code = ErrorBody['error']['code'];

const STATUS: Record<Code, number> = {
  'bad-request': 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  internal: 500,
  unavailable: 503,
};

/** A refusal whose message is meant for the client. */
export class ApiError extends Error {
  constructor(
    readonly code: Code,
    message: string,
  ) {
    super(message);
  }
}

function describeValidation(error: FastifyError): string | undefined {
  return error.validation
    ?.map(({ instancePath, message }) => `${instancePath.slice(1)}: ${message}`)
    .join('; ');
}

export function sendError(error: Error, request: FastifyRequest, reply: FastifyReply): void {
  const send = (status: number, code: Code, message: string): void =>
    void reply.status(status).send({ error: { code, message } } satisfies ErrorBody);

  if (error instanceof ApiError) return send(STATUS[error.code], error.code, error.message);
  const { statusCode = 500 } = error as FastifyError;
  if (statusCode < 500) {
    const message = describeValidation(error as FastifyError) ?? error.message;
    return send(statusCode, statusCode === 404 ? 'not-found' : 'bad-request', message);
  }
  // The cause can quote SQL and paths, so it goes to the log alone.
  request.log.error({ err: error }, 'request failed');
  if (error instanceof StoreError)
    return send(503, 'unavailable', "the store cannot be used now, and the server's log says why");
  send(500, 'internal', "the request failed, and the server's log says why");
}
