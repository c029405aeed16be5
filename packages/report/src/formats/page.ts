// One printable HTML file, with no script and nothing to fetch.
import type { Report, ReportCell } from '../report.ts';
import { costChart, trendChart } from './charts.ts';
import { html, type Markup } from './markup.ts';
import { STYLE } from './page-style.ts';
import { cellsTable, mobilityTable, whereaboutsOf } from './page-tables.ts';
import {
  counted,
  fixed,
  NOT_MEASURED,
  periodOf,
  SYNTHETIC_NOTICE,
  timeOf,
  titleOf,
  verdictOf,
} from './wording.ts';

const MAX_EXPLAINED_CELLS = 25;
const MAX_CHARTED_CELLS = 12;
const MAX_LISTED_CELLS = 1000;

function remainder(total: number, shown: number): Markup | false {
  return (
    total > shown &&
    html`<p class="muted">
      These are the worst ${fixed(shown, 0)} of ${fixed(total, 0)}. The CSV and JSON reports have
      them all.
    </p>`
  );
}

function headline({ totals }: Report): Markup {
  const figures = [
    ['Uplink MOS', fixed(totals.uplink?.mosNetwork, 2)],
    ['Downlink MOS', fixed(totals.downlink?.mosNetwork, 2)],
    ['Uplink loss', fixed(totals.uplink?.lossPercent, 2, '%')],
    ['Downlink loss', fixed(totals.downlink?.lossPercent, 2, '%')],
    ['Set-up success', fixed(totals.setupSuccessPercent, 1, '%')],
    ['Dropped calls', fixed(totals.dropPercent, 1, '%')],
    ['One-way calls', fixed((totals.uplink ?? totals.downlink) && totals.oneWayCalls, 0)],
  ] as const;
  return html`<dl>
    ${figures.map(
      ([title, value]) =>
        html`<div>
          <dt>${title}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}

function explanation(cell: ReportCell): Markup {
  return html`<article>
    <h3><bdi>${cell.name ?? cell.cell}</bdi> <span class="muted">${whereaboutsOf(cell)}</span></h3>
    ${cell.findings.map(
      ({ summary, confidenceLevel, evidence, fix, exampleCallId }) =>
        html` <p class="finding">
            <strong>${summary}</strong> <span class="muted">(${confidenceLevel} confidence)</span>
          </p>
          <ul>
            ${evidence.map((sentence) => html`<li>${sentence}</li>`)}
          </ul>
          <p><strong>Fix:</strong> ${fix}</p>
          ${exampleCallId && html`<p class="muted">Example call: <code>${exampleCallId}</code></p>`}`,
    )}
  </article>`;
}

function figure(caption: string, chart: Markup | null): Markup | null {
  return (
    chart &&
    html`<figure>
      <figcaption>${caption}</figcaption>
      <div role="img" aria-label="${caption}">${chart}</div>
    </figure>`
  );
}

function sections(report: Report): Markup {
  const { cells, totals } = report;
  const degraded = cells.filter(({ cause }) => cause !== null);
  const scored = cells
    .filter(({ networkCost }) => networkCost !== null)
    .slice(0, MAX_CHARTED_CELLS);
  return html`${headline(report)}
    ${
      degraded.length > 0 &&
      html`<h2>What to fix</h2>
        ${degraded.slice(0, MAX_EXPLAINED_CELLS).map(explanation)}
        ${remainder(degraded.length, MAX_EXPLAINED_CELLS)}`
    }
    ${
      scored.length > 0 &&
      html`<h2>Over time (UTC)</h2>
        <div class="pair">
          ${figure('Network MOS', trendChart(report, 'mosNetwork'))}
          ${figure('Packet loss, %', trendChart(report, 'lossPercent'))}
        </div>
        <h2>What the network took</h2>
        ${figure(`R points lost in the worse direction${scored.length > 1 ? `, in the worst ${counted(scored.length, 'cell')}` : ''}`, costChart(scored))}
        <h2>Mobility</h2>
        ${mobilityTable(totals)}`
    }
    <h2>Cells, worst first</h2>
    ${cellsTable(cells.slice(0, MAX_LISTED_CELLS))} ${remainder(cells.length, MAX_LISTED_CELLS)}
    <footer>
      <h2>How to read this</h2>
      <p>
        MOS is the E-model's estimate on the wideband scale, for a quiet room and with no allowance
        for mobility, averaged by speech time. R lost is what loss, late packets and delay took from
        the rating, so no cell is blamed for its callers' codecs. The order also weighs the
        evidence: one unlucky call does not outrank steady loss. For the same reason a finding
        averages over calls, so its figures can differ a little from the table's.
      </p>
      <p>
        ${NOT_MEASURED} means not measured. From the core, a downlink is known only through the
        handsets' RTCP reports.
      </p>
    </footer>`;
}

export function toPage(report: Report): string {
  const notices = [...(report.synthetic ? [SYNTHETIC_NOTICE] : []), ...report.warnings];
  const sources = report.sources.length > 0 ? ` from ${report.sources.join(', ')}` : '';
  const page = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'"
        />
        <title>${titleOf(report)}</title>
        <style>
          ${STYLE}
        </style>
      </head>
      <body>
        <header>
          <h1>${titleOf(report)}</h1>
          <p>${periodOf(report)}</p>
          <p class="muted">Made by cellmos${sources} on ${timeOf(report.generatedAt)} UTC</p>
        </header>
        <main>
          ${notices.map((notice) => html`<p class="notice">${notice}</p>`)}
          <p class="verdict">${verdictOf(report)}</p>
          ${report.cells.length > 0 && sections(report)}
        </main>
      </body>
    </html>`;
  return `${page.text}\n`;
}
