// Writes the study's results into the project.
import { readFileSync, writeFileSync } from 'node:fs';
import type { Calibration } from '@cellmos/emodel';
import { projectPath } from '../paths.ts';
import { writeFormatted } from '../write-formatted.ts';

const PAGE = 'docs/accuracy.md';

export async function publishCalibration(calibration: Calibration): Promise<void> {
  const { source, widebandBurstExponent, modes } = calibration;
  await writeFormatted(
    'packages/emodel/src/codecs/fitted.ts',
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
  let page = readFileSync(projectPath(PAGE), 'utf8');
  for (const [name, text] of Object.entries(sections)) {
    const marked = new RegExp(`<!-- ${name} -->[^]*<!-- /${name} -->`);
    if (!marked.test(page)) throw new Error(`${PAGE} has no section marked "${name}"`);
    page = page.replace(marked, () => `<!-- ${name} -->\n\n${text}\n\n<!-- /${name} -->`);
  }
  await writeFormatted(PAGE, page);
  writeFileSync(projectPath('docs/images/accuracy.svg'), plot);
}
