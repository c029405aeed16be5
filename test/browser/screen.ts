import type { Locator, Page } from 'playwright-core';

/** For `expect.poll`. The limit only ends a hang. */
export const POLL = { timeout: 60_000, interval: 250 };

export function panel(page: Page, title: string | RegExp): Locator {
  return page.getByRole('region', { name: title, exact: true });
}

/** A headline figure as shown, or the label of the reason why it is missing. */
export function figure(page: Page, label: string): Promise<string> {
  const title = page.locator('dt').and(page.getByText(label, { exact: true }));
  return page.locator('.figure', { has: title }).locator('.figure-value > *').first().innerText();
}

/**
 * A table's rows, each cell's text under its column's header. A column in a group is named after
 * both ("Uplink Loss"), and a cell that spans columns stands under each.
 */
export function tableRows(within: Locator): Promise<Record<string, string>[]> {
  return within.getByRole('table').evaluate((table: HTMLTableElement) => {
    const [headers, rows] = [table.tHead!, table.tBodies[0]!].map((section) =>
      [...section.rows].map((row) =>
        [...row.cells].flatMap((cell) =>
          Array<string>(cell.colSpan).fill(cell.innerText.replace(/\s+/g, ' ').trim()),
        ),
      ),
    );
    const names = headers![0]!.map((_, i) =>
      headers!
        .map((row) => row[i])
        .join(' ')
        .trim(),
    );
    return rows!.map((row) => Object.fromEntries(row.map((text, i) => [names[i], text])));
  });
}

/** What a chart tells a screen reader, once it has been drawn. */
export async function chartDescription(within: Locator): Promise<string | null> {
  const chart = within.getByRole('img').first();
  await chart.locator('svg text').first().waitFor();
  return chart.getAttribute('aria-label');
}

/** As if it were dragged in from a file manager. */
export async function dropFile(page: Page, name: string, bytes: Buffer): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      const content = Uint8Array.from(atob(file.base64), (byte) => byte.charCodeAt(0));
      transfer.items.add(new File([content], file.name));
      return transfer;
    },
    { name, base64: bytes.toString('base64') },
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

/** Brings on the panels that wait until they are seen. */
export async function scrollToEnd(page: Page): Promise<void> {
  await page.locator('main .figure').first().waitFor();
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  await page.locator('.unseen').first().waitFor({ state: 'detached' });
}

/** As the dashboard rounds: `toFixed` takes 1.755 down. */
export function shown(value: number | null | undefined, decimals: number): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value!.toLocaleString('en', digits);
}
