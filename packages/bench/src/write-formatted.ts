import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { projectPath } from './paths.ts';

/** Writes a generated file into the project, laid out so that lint passes. */
export async function writeFormatted(path: string, text: string): Promise<void> {
  const filepath = projectPath(path);
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}
