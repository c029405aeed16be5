// Writes the study's results into the project.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Calibration } from '@cellmos/emodel';
import { format, resolveConfig } from 'prettier';

function inProject(path: string): string {
  return fileURLToPath(new URL(`../../../../${path}`, import.meta.url));
}

async function writeFormatted(filepath: string, text: string): Promise<void> {
  writeFileSync(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

export async function publishCalibration(calibration: Calibration): Promise<void> {
  const { source, widebandBurstExponent, modes } = calibration;
  await writeFormatted(
    inProject('packages/emodel/src/codecs/fitted.ts'),
    `// Written by \`npm run study:accuracy\`. To use other values, override the codec.
    import type { Calibration } from './profiles.ts';

    export const FITTED: Calibration = {
      source: ${JSON.stringify(source)},
      widebandBurstExponent: ${widebandBurstExponent},
      modes: ${JSON.stringify(modes)},
    };`,
  );
}

/** Replaces what lies between `<!-- NAME -->` and `<!-- /NAME -->` on the page, and the plot. */
export async function publishPage(sections: Record<string, string>, plot: string): Promise<void> {
  const path = inProject('docs/accuracy.md');
  let page = readFileSync(path, 'utf8');
  for (const [name, text] of Object.entries(sections)) {
    const marked = new RegExp(`<!-- ${name} -->[^]*<!-- /${name} -->`);
    if (!marked.test(page)) throw new Error(`${path} has no section marked "${name}"`);
    page = page.replace(marked, () => `<!-- ${name} -->\n\n${text}\n\n<!-- /${name} -->`);
  }
  await writeFormatted(path, page);
  writeFileSync(inProject('docs/images/accuracy.svg'), plot);
}
