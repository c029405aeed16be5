import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

/** A path in the project. */
export function projectPath(path: string): string {
  return fileURLToPath(new URL(`../../../../${path}`, import.meta.url));
}

export async function writeFormatted(path: string, text: string): Promise<void> {
  const filepath = projectPath(path);
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

/** The source of a constant array in kernel memory. */
export function kernelTable(name: string, type: string, values: number[], about: string): string {
  const figures = values.map((value) => Number(value.toPrecision(5)));
  return `/** ${about} */\nexport const ${name} = memory.data<${type}>([${figures.join()}], 16);\n`;
}
