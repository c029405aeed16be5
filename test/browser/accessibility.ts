import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { POLL, scrollToEnd } from './screen.ts';

/** Waits until every panel of the page has its answer. */
export async function settle(page: Page): Promise<void> {
  await page.locator('main :is(.panel, .message)').first().waitFor();
  const loaded = () =>
    expect.poll(() => page.locator('main').innerText(), POLL).not.toMatch(/Loading[….]/);
  await loaded();
  if ((await page.locator('.unseen').count()) > 0) await scrollToEnd(page);
  await loaded();
}

/** What axe rates serious or critical on the page as it stands, by every rule or by one. */
export async function seriousFindings(page: Page, rule?: string): Promise<string[]> {
  await page.evaluate(`if (!window.axe) { ${axe.source} }`);
  const options = JSON.stringify({ resultTypes: ['violations'], runOnly: rule && [rule] });
  const { violations } = await page.evaluate<axe.AxeResults>(`axe.run(${options})`);
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${id}: ${nodes[0]!.html} (${nodes[0]!.failureSummary})`);
}
