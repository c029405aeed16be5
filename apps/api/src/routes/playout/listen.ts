import { buffer } from 'node:stream/consumers';
import { LISTENINGS, networkTraceOf, readWav, referenceClip, render } from '@cellmos/playout';
import { WavError, writeWav, type Audio, type ScoredWith } from '@cellmos/playout';
import { readStreamTiming, type Store } from '@cellmos/store';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { type App, ERRORS } from '../../context.ts';
import { listenQuery } from '../../contract/index.ts';
import { ApiError } from '../../errors.ts';
import { bodyOf, takeRawBodies } from '../raw-body.ts';
import { findSubject, SUBJECTS } from './subject.ts';

const MAX_CLIP_BYTES = 24 * 2 ** 20;
const MAX_CLIP_SECONDS = 60;

const wav = {
  description: '16-bit mono audio',
  content: { 'audio/wav': { schema: z.any().meta({ type: 'string', format: 'binary' }) } },
};

async function clipOf(request: FastifyRequest): Promise<{ audio: Audio; notes: string[] }> {
  if (request.method !== 'POST') return { audio: referenceClip(), notes: [] };
  try {
    return readWav(await buffer(bodyOf(request, MAX_CLIP_BYTES)), MAX_CLIP_SECONDS);
  } catch (error) {
    // A browser reads the answer only once it has sent the whole body.
    request.raw.removeAllListeners('readable').resume();
    throw error instanceof WavError
      ? new ApiError('bad-request', `the clip ${error.message}`)
      : error;
  }
}

export function addListenRoutes(app: App, store: Store, scoredWith: ScoredWith): void {
  takeRawBodies(app);
  app.get(
    '/api/v1/playout/reference.wav',
    {
      schema: {
        operationId: 'getReferenceClip',
        summary: 'The reference speech, as it is sent',
        response: { 200: wav, ...ERRORS },
      },
    },
    (_request, reply) => reply.type('audio/wav').send(writeWav(referenceClip())),
  );

  for (const { name, path, params } of SUBJECTS) {
    for (const method of ['GET', 'POST'] as const) {
      const speech = method === 'GET' ? 'The reference speech' : 'The WAV file in the body';
      app.route({
        method,
        url: `${path}/listen`,
        schema: {
          operationId: `listenTo${name}${method === 'GET' ? '' : 'WithClip'}`,
          summary: `${speech}, through a ${name.toLowerCase()}'s loss and jitter`,
          params,
          querystring: listenQuery,
          response: { 200: wav, ...ERRORS },
        },
        async handler(request, reply) {
          const { query } = request;
          const clip = await clipOf(request);
          const { callKey, streams } = await findSubject(store, request.params, query);
          const stored =
            streams[0] && (await readStreamTiming(store.database, streams[0], callKey));
          const trace = stored && networkTraceOf(stored.windows, query.fromMs);
          if (!trace) {
            throw new ApiError(
              'not-found',
              `no speech packets are stored from ${query.fromMs} ms on`,
            );
          }
          const bufferMs = query.bufferMs ?? scoredWith.bufferMs;
          const settings = { ...LISTENINGS[query.through], bufferMs };
          const { audio, figures } = render(clip.audio, trace, settings);
          return reply
            .header('cellmos-figures', JSON.stringify({ ...figures, notes: clip.notes }))
            .type('audio/wav')
            .send(writeWav(audio));
        },
      });
    }
  }
}
