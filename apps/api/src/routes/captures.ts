import { type ApiOptions, type App, ERRORS } from '../context.ts';
import {
  captureQuery,
  type CaptureResponse,
  captureResponse,
  MAX_CAPTURE_BYTES,
} from '../contract/index.ts';
import { ApiError } from '../errors.ts';
import { bodyOf, oneAtATime, Refusal } from './raw-body.ts';

export interface CaptureOptions {
  /** Scores a capture into the store. Without it, uploads are refused. */
  scoreUpload?: (
    name: string,
    bytes: AsyncIterable<Uint8Array>,
  ) => Promise<CaptureResponse | { refusal: string }>;
}

export function addCaptureRoute(app: App, { store, scoreUpload }: ApiOptions): void {
  const inTurn = oneAtATime(
    app,
    new ApiError('unavailable', 'another capture is being read; try again when it is done'),
  );
  app.post(
    '/api/v1/captures',
    {
      schema: {
        operationId: 'uploadCapture',
        summary: 'Score the capture in the body: pcap or pcapng, gzipped or not',
        querystring: captureQuery,
        response: { 200: captureResponse, ...ERRORS },
      },
    },
    async (request) => {
      if (!scoreUpload) throw new Refusal(409, 'this server does not score captures');
      if (await store.isSynthetic()) {
        throw new Refusal(
          409,
          'this server holds synthetic traffic, which a capture cannot be mixed with; ' +
            'start cellmos serve without --demo, and with another data folder or none',
        );
      }
      const body = bodyOf(request, MAX_CAPTURE_BYTES);
      const result = await inTurn(request, () =>
        scoreUpload(request.query.name ?? 'the upload', body),
      );
      if ('refusal' in result) throw new ApiError('bad-request', result.refusal);
      return result;
    },
  );
}
