import { create, toBinary } from '@bufbuild/protobuf';
import { expect, it } from 'vitest';
import {
  BatchSchema,
  CallEventSchema,
  decodeBatch,
  encodeBatch,
  MediaSummarySchema,
} from './index.ts';

it('carries events and summaries, with times exact to the microsecond', () => {
  const timeUs = 1_766_000_000_123_457;
  const events = [
    create(CallEventSchema, { timeUs, detail: { case: 'sip', value: { callId: 'é' } } }),
  ];
  const summaries = [
    create(MediaSummarySchema, { startUs: timeUs, ssrc: 0xffffffff, timing: Uint8Array.of(1, 2) }),
  ];
  expect(decodeBatch(encodeBatch({ events, summaries }))).toMatchObject({ events, summaries });
});

it('refuses other bytes and newer versions, and says why', () => {
  expect(() => decodeBatch(Buffer.from('{"json": true}'))).toThrow(/not a cellmos batch/);
  expect(() => decodeBatch(new Uint8Array())).toThrow(/no version/);
  expect(() => decodeBatch(toBinary(BatchSchema, create(BatchSchema, { version: 2 })))).toThrow(
    /version 2 is newer/,
  );
});
