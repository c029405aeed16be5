// Writes the Markov chain from which `priority simulate` draws talkers when it has no capture.
import { MAX_PRIORITY } from '@cellmos/kernel';
import { loadUtterances } from '../speech/index.ts';
import { writeFormatted } from '../write-formatted.ts';
import { trafficOf, voiceOf } from './voices.ts';

export async function writeTalker(): Promise<void> {
  const levels = Array.from({ length: MAX_PRIORITY + 1 }, () => 0);
  const counts = levels.map(() => [...levels]);
  for (const utterance of loadUtterances('tuning')) {
    const voice = await voiceOf({ name: 'AMR-WB', kbps: 23.85 }, utterance);
    let before = 0;
    for (const { priority } of trafficOf(voice, 'fitted')) {
      const row = counts[before] ?? [];
      before = Math.round(priority);
      row[before] = (row[before] ?? 0) + 1;
    }
  }
  await writeFormatted(
    'packages/priority/src/generated/talker.ts',
    '// Written by `npm run study:priority -- talker`.\n\n' +
      '/** How often each priority (column) followed each (row), in read speech through AMR-WB. */\n' +
      `export const TRANSITIONS = ${JSON.stringify(counts)};\n`,
  );
}
