import type { Figures, ReportCell, ReportDirections } from '../report.ts';
import { html, type Markup } from './markup.ts';
import { fixed } from './wording.ts';

const LINK_TITLES = ['MOS', 'Loss %', 'Jitter ms'];

function head(before: Markup, span: number): Markup {
  return html`<thead>
    <tr>
      ${Array.from({ length: span }, () => html`<th></th>`)}
      <th colspan="3" scope="colgroup">Uplink</th>
      <th colspan="3" scope="colgroup">Downlink</th>
    </tr>
    <tr>
      ${before} ${[...LINK_TITLES, ...LINK_TITLES].map((title) => html`<th>${title}</th>`)}
    </tr>
  </thead>`;
}

function linkFigures({ uplink, downlink }: ReportDirections): Markup[] {
  return [uplink, downlink]
    .flatMap((link) => [
      fixed(link?.mosNetwork, 2),
      fixed(link?.lossPercent, 2),
      fixed(link?.jitterMs, 1),
    ])
    .map((figure) => html`<td>${figure}</td>`);
}

export function mobilityTable({ byMobility }: Figures): Markup {
  const classes = [
    ['Stationary', byMobility.stationary],
    ['Moving', byMobility.moving],
    ['During a handover', byMobility.handover],
  ] as const;
  const rows = classes.map(([title, links]) => {
    const speechMs = (links.uplink?.speechMs ?? 0) + (links.downlink?.speechMs ?? 0);
    return html`<tr>
      <td class="text">${title}</td>
      <td>${fixed(speechMs / 60_000, 1)}</td>
      ${linkFigures(links)}
    </tr>`;
  });
  return html`<table>
    ${head(
      html`<th class="text">Callers</th>
        <th>Speech, minutes</th>`,
      2,
    )}
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

/** What stands beside a cell's name: its id, site and region. */
export function whereaboutsOf({ cell, name, site, region }: ReportCell): string {
  return [name && cell, site, region].filter(Boolean).join(' · ');
}

export function cellsTable(cells: ReportCell[]): Markup {
  const rows = cells.map(
    (cell) =>
      html`<tr>
        <td class="text">
          ${cell.name ?? cell.cell} <small class="muted">${whereaboutsOf(cell)}</small>
        </td>
        <td class="text cause">${cell.cause}</td>
        <td>${fixed(cell.calls, 0)}</td>
        <td>${fixed(cell.networkCost, 1)}</td>
        ${linkFigures(cell)}
      </tr>`,
  );
  const before = html`<th class="text">Cell</th>
    <th class="text">Cause</th>
    <th>Calls</th>
    <th>R lost</th>`;
  return html`<table>
    ${head(before, 4)}
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}
