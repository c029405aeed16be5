import { unescape } from 'node:querystring';
import { type Database, finishNotice, waitingNotices } from '@cellmos/store';
import { payloadOf } from './payload.ts';

const TIMEOUT_MS = 10_000;
const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 60_000;
/** These refuse the one notice. Any other failure may be mended, and then nothing is missed. */
const REFUSALS = [400, 409, 413, 422];

export interface WebhookOptions {
  database: Database;
  url: string;
  /** Where the dashboard is. Undefined until the server listens. */
  baseUrl(): string | undefined;
  mayAct(): Promise<boolean>;
  warn(message: string): void;
}

/** Sends the outbox in order. A notice leaves it only once the receiver has answered. */
export class Webhook {
  private readonly url: URL;
  private readonly headers = new Headers({ 'content-type': 'application/json' });
  private failures = 0;
  private retryAtMs = 0;

  constructor(private readonly options: WebhookOptions) {
    const url = (this.url = new URL(options.url));
    if (url.username || url.password) {
      const user = Buffer.from(`${unescape(url.username)}:${unescape(url.password)}`);
      this.headers.set('authorization', `Basic ${user.toString('base64')}`);
      url.username = url.password = '';
    }
  }

  async sendWaiting(): Promise<void> {
    const { database, mayAct, warn } = this.options;
    const baseUrl = this.options.baseUrl();
    if (baseUrl === undefined || performance.now() < this.retryAtMs || !(await mayAct())) return;
    for (const alert of await waitingNotices(database)) {
      if (!(await mayAct())) return;
      const status = await this.post(payloadOf(alert, baseUrl));
      if (typeof status === 'string') return this.failed(status);
      // The rest of the URL often holds a token, so only its origin is logged.
      if (REFUSALS.includes(status)) {
        warn(`the webhook at ${this.url.origin} refused alert ${alert.id} with HTTP ${status}`);
      } else if (status >= 300) return this.failed(`HTTP ${status}`);
      this.failures = 0;
      await finishNotice(database, alert);
    }
  }

  /** The status, or why there is none. */
  private async post(payload: object): Promise<number | string> {
    try {
      const response = await fetch(this.url, {
        method: 'POST',
        headers: this.headers,
        body: JSON.stringify(payload),
        redirect: 'manual',
        signal: AbortSignal.timeout(TIMEOUT_MS),
      });
      await response.body?.cancel();
      return response.status;
    } catch (error) {
      const { cause, message } = error as Error;
      return cause instanceof Error && cause.message ? cause.message : message;
    }
  }

  private failed(reason: string): void {
    const waitMs = Math.min(FIRST_RETRY_MS * 2 ** this.failures++, LONGEST_RETRY_MS);
    this.retryAtMs = performance.now() + waitMs;
    this.options.warn(
      `the webhook at ${this.url.origin} failed (${reason}); trying again in ${waitMs / 1000} s`,
    );
  }
}
