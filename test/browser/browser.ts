import { findTool, type Tool } from '@cellmos/testing';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { onTestFinished } from 'vitest';

export const CHROMIUM: Tool = { name: 'chromium', install: 'apt-get install chromium' };

export function launchBrowser(): Promise<Browser> {
  return chromium.launch({
    executablePath: findTool(CHROMIUM.name),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}

export interface Visit {
  page: Page;
  /** Console errors, uncaught exceptions, and requests to anywhere but the server. */
  problems: string[];
}

/** Opens a URL in a fresh profile, which is closed when the test ends. */
export async function visit(
  browser: Browser,
  url: string,
  options: BrowserContextOptions = {},
): Promise<Visit> {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    timezoneId: 'UTC',
    ...options,
  });
  onTestFinished(() => page.close());
  page.setDefaultTimeout(60_000);
  const problems: string[] = [];
  page.on('console', (message) => {
    if (message.type() === 'error') problems.push(`${message.text()} (${message.location().url})`);
  });
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('request', (request) => {
    const target = new URL(request.url());
    if (target.protocol !== 'data:' && target.origin !== new URL(url).origin) {
      problems.push(`Request to ${target}`);
    }
  });
  await page.goto(url);
  return { page, problems };
}
