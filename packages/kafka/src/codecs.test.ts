import kafkajs from 'kafkajs';
import snappy from 'snappyjs';
import { expect, it } from 'vitest';
import { registerCodecs } from './codecs.ts';

// kcat produces every other form, in test/kafka.
it("reads Snappy in the frames that Java's producer writes", async () => {
  registerCodecs();
  const frames = ['first block, ', 'second block'].flatMap((text) => {
    const block = snappy.compress(Buffer.from(text));
    return [Buffer.from([0, 0, 0, block.length]), block];
  });
  const header = Buffer.from('82534e41505059000000000100000001', 'hex');
  const codec = kafkajs.CompressionCodecs[kafkajs.CompressionTypes.Snappy]();
  const text = String(await codec.decompress(Buffer.concat([header, ...frames])));
  expect(text).toBe('first block, second block');
});
