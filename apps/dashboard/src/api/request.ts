import type { ErrorBody } from '@cellmos/api/contract';
import { goToSignIn } from '../session/sign-in-address.ts';

/** A server that hangs must end up looking as stale as one that is down. */
const TIMEOUT_MS = 20_000;

export type QueryValues = Record<string, string | number | boolean | undefined>;

export class ApiError extends Error {
  /** Null when there was no answer. */
  readonly status: number | null;

  constructor(message: string, status: number | null) {
    super(message);
    this.status = status;
  }
}

async function errorOf(response: Response): Promise<ApiError> {
  const body: Partial<ErrorBody> | null = await response.json().catch(() => null);
  const message = body?.error?.message ?? `The server answered with status ${response.status}.`;
  return new ApiError(message, response.status);
}

/** Every request to the server goes through here. `signal: null` lifts the time limit. */
export async function send(
  path: string,
  values: QueryValues = {},
  init: RequestInit = {},
): Promise<Response> {
  const query = new URLSearchParams();
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined && value !== '') query.set(name, String(value));
  }
  const response = await fetch(`/api/v1/${path}?${query}`, {
    signal: AbortSignal.timeout(TIMEOUT_MS),
    ...init,
  }).catch(() => {
    throw new ApiError('The server does not answer.', null);
  });
  if (response.status === 401) goToSignIn();
  if (!response.ok) throw await errorOf(response);
  return response;
}

export async function request<Body>(...what: Parameters<typeof send>): Promise<Body> {
  return (await send(...what)).json();
}
