import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Next.js starts each page with inline scripts. They never change, so their hashes allow them. */
function inlineScriptHashes(dashboardDir: string | undefined): string[] {
  if (!dashboardDir || !existsSync(dashboardDir)) return [];
  const pages = readdirSync(dashboardDir, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.html'),
  );
  const scripts = pages.flatMap((page) => [
    ...readFileSync(join(dashboardDir, page), 'utf8').matchAll(/<script[^>]*>([^]*?)<\/script>/g),
  ]);
  return [
    ...new Set(
      scripts.flatMap(([, text]) =>
        text ? `'sha256-${createHash('sha256').update(text).digest('base64')}'` : [],
      ),
    ),
  ];
}

/** The page may load nothing from elsewhere, but for the map's tiles. */
export function contentPolicy(
  dashboardDir: string | undefined,
  tileUrl: string | undefined,
): string {
  const tiles = /^https?:\/\/[^/\s;,]+/.exec(tileUrl ?? '')?.[0].replace(/\{\w+\}/, '*') ?? '';
  return [
    "default-src 'self'",
    `script-src 'self' ${inlineScriptHashes(dashboardDir).join(' ')}`,
    // The chart library positions its tooltips with inline styles.
    "style-src 'self' 'unsafe-inline'",
    `img-src 'self' data: blob: ${tiles}`,
    "media-src 'self' blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ]
    .map((directive) => directive.trim())
    .join('; ');
}
