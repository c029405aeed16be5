// Routes whose body is a file, which they read as it arrives.
import type { FastifyRequest } from 'fastify';
import type { App } from '../context.ts';

/** A sender that stalls must not keep the turn of the next. */
const STALL_MS = 60_000;

/** A 4xx answer whose status says more than 400 would. */
export class Refusal extends Error {
  constructor(
    readonly statusCode: 400 | 403 | 409 | 413,
    message: string,
  ) {
    super(message);
  }
}

export function takeRawBodies(app: App): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', (_request, _payload, done) => done(null));
  // Any page can make a browser send a body of some types without asking first.
  app.addHook('onRequest', async ({ method, headers }) => {
    const { origin, host, 'sec-fetch-site': site } = headers;
    const isForeign = site
      ? !['same-origin', 'none'].includes(site)
      : origin !== undefined && URL.parse(origin)?.host !== host;
    if (method === 'POST' && isForeign)
      throw new Refusal(403, 'pages of other sites may not upload');
  });
}

/** Refuses at once a body that is declared too large, and otherwise fails where it becomes so. */
export function bodyOf({ raw, headers }: FastifyRequest, maxBytes: number): AsyncIterable<Buffer> {
  const tooLarge = new Refusal(413, `an upload may have ${maxBytes / 2 ** 20} MiB at most`);
  if (Number(headers['content-length']) > maxBytes) throw tooLarge;

  return (async function* () {
    const watch = (): NodeJS.Timeout => setTimeout(() => raw.destroy(), STALL_MS).unref();
    let stall = watch();
    let bytes = 0;
    try {
      // The connection has to outlive a reader that stops early, to carry the answer.
      for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        clearTimeout(stall);
        bytes += chunk.length;
        if (bytes > maxBytes) throw tooLarge;
        yield chunk;
        stall = watch();
      }
    } catch (error) {
      throw error === tooLarge ? error : new Refusal(400, 'the upload was cut off');
    } finally {
      clearTimeout(stall);
    }
  })();
}

/** Runs one upload at a time, and lets it end before the server does. */
export function oneAtATime(
  app: App,
  busy: Error,
): <Result>(request: FastifyRequest, work: () => Promise<Result>) => Promise<Result> {
  let running: Promise<unknown> | undefined;
  app.addHook('onClose', async () => void (await running?.catch(() => undefined)));
  return async ({ raw }, work) => {
    if (running) throw busy;
    const result = work();
    running = result;
    try {
      return await result;
    } finally {
      running = undefined;
      // A browser reads the answer only once it has sent the whole body.
      raw.removeAllListeners('readable').resume();
    }
  };
}
