import { CallEventSchema, create, decodeBatch, encodeBatch } from '@cellmos/messages';
import { MediaSummarySchema } from '@cellmos/messages';
import { expect, it } from 'vitest';
import { summaryAt } from './reread.ts';

it('decodes each summary as the whole batch does, whatever lies between them', () => {
  const summaryOf = (ssrc: number) =>
    create(MediaSummarySchema, { ssrc, timing: new Uint8Array(200 * ssrc).fill(ssrc) });
  const batch = Buffer.concat([
    encodeBatch({ summaries: [summaryOf(1)] }),
    encodeBatch({ events: [create(CallEventSchema)], summaries: [2, 3].map(summaryOf) }),
  ]);
  expect([0, 1, 2, 3].map((index) => summaryAt(batch, index))).toEqual([
    ...decodeBatch(batch).summaries,
    undefined,
  ]);
});
