import {
  callIdsOf,
  dataExtent,
  diagnoseRange,
  findPlaces,
  NO_FIGURES,
  type Place,
  type Range,
  reportFigures,
  resolveRange,
  type Scope,
  type ScopeFigures,
  type Store,
} from '@cellmos/store';
import { quoted } from './inventory/error.ts';
import type {
  Figures,
  Report,
  ReportCell,
  ReportDirections,
  ReportLink,
  TrendFigures,
} from './report.ts';

/** The report cannot be made as asked. The message is one line. */
export class ReportError extends Error {
  override name = 'ReportError';

  constructor(
    readonly code: 'bad-request' | 'not-found',
    message: string,
  ) {
    super(message);
  }
}

/** At most one place. A missing end of the range is that of the data. */
export type ReportRequest = Partial<Record<Place, string>> & { from?: number; to?: number };

const PLACES = ['cell', 'site', 'region'] as const;

const isoOf = (timeUs: number): string => new Date(timeUs / 1000).toISOString();

async function scopeOf({ database }: Store, request: ReportRequest): Promise<Scope> {
  const [kind, another] = PLACES.filter((place) => request[place] !== undefined);
  if (!kind) return { kind: 'network' };
  if (another) throw new ReportError('bad-request', `choose a ${kind} or a ${another}, not both`);
  const text = request[kind] ?? '';
  const names = await findPlaces(database, kind, text);
  const [name] = names;
  if (name === undefined) {
    const where = kind === 'cell' ? 'the traffic or the cell inventory' : 'the cell inventory';
    throw new ReportError('not-found', `there is no ${kind} ${quoted(text)} in ${where}`);
  }
  if (names.length === 1) return { kind, name };
  throw new ReportError(
    'bad-request',
    `${quoted(text)} could be ${names.map(quoted).join(' or ')}`,
  );
}

function linkOf(link: ScopeFigures['uplink']): ReportLink | null {
  if (!link) return null;
  const { codecCost: codec, lossCost: loss, discardCost: discards, delayCost: delay } = link;
  const isScored = codec !== null && loss !== null && discards !== null && delay !== null;
  return {
    ...link,
    breakdown: isScored ? { codec, loss, discards, delay } : null,
    impairedMs: Math.round((link.speechMs * (link.impairedPercent ?? 0)) / 100),
  };
}

function directionsOf(of: Pick<ScopeFigures, 'uplink' | 'downlink'>): ReportDirections {
  return { uplink: linkOf(of.uplink), downlink: linkOf(of.downlink) };
}

function figuresOf(figures: ScopeFigures): Figures {
  const { stationary, moving, handover } = figures.byMobility;
  const costs = [figures.uplink, figures.downlink].flatMap((link) => link?.networkCost ?? []);
  return {
    ...figures,
    ...directionsOf(figures),
    networkCost: costs.length > 0 ? Math.max(...costs) : null,
    byMobility: {
      stationary: directionsOf(stationary),
      moving: directionsOf(moving),
      handover: directionsOf(handover),
    },
  };
}

function pointOf(link: ScopeFigures['uplink']): TrendFigures | null {
  return (
    link && { mosNetwork: link.mosNetwork, lossPercent: link.lossPercent, speechMs: link.speechMs }
  );
}

/** The whole network is diagnosed, since a cause such as `core` shows only across it. */
async function rankedCells(
  { database }: Store,
  range: Range,
  { cells, inventory }: typeof NO_FIGURES,
): Promise<ReportCell[]> {
  const ranking = await diagnoseRange(database, range);
  const diagnoses = new Map(
    ranking.map((diagnosis, rank) => [diagnosis.cell, { diagnosis, rank }]),
  );
  const listed = new Map(inventory.map((entry) => [entry.cell, entry]));
  const examples = cells
    .flatMap(({ cell }) => diagnoses.get(cell)?.diagnosis.findings ?? [])
    .flatMap((finding) => finding.exampleCallKey ?? []);
  const callIds = await callIdsOf(database, [...new Set(examples)]);
  const rankOf = (cell: string): number => diagnoses.get(cell)?.rank ?? ranking.length;

  return cells
    .toSorted((a, b) => rankOf(a.cell) - rankOf(b.cell) || a.cell.localeCompare(b.cell, 'en'))
    .map(({ cell, ...figures }) => {
      const { name = null, site = null, region = null } = listed.get(cell) ?? {};
      const {
        cause = null,
        confidence = null,
        findings = [],
      } = diagnoses.get(cell)?.diagnosis ?? {};
      return {
        cell,
        name,
        site,
        region,
        cause,
        confidence,
        ...figuresOf(figures),
        findings: findings.map((finding) => ({
          cause: finding.cause,
          confidenceLevel: finding.confidenceLevel,
          summary: finding.summary,
          evidence: finding.evidence,
          fix: finding.fix,
          neighbour: finding.neighbour?.cell ?? null,
          exampleCallId: callIds.get(finding.exampleCallKey ?? '') ?? null,
        })),
      };
    });
}

async function whyEmpty({ database }: Store, range: Range | null, scope: Scope): Promise<string> {
  const extent = await dataExtent(database);
  if (!extent || !range) return 'There are no calls and no media to report on.';
  if (range.toUs <= extent.fromUs || range.fromUs >= extent.toUs) {
    return `The range is outside the traffic, which runs from ${isoOf(extent.fromUs)} to ${isoOf(extent.toUs)}.`;
  }
  return scope.kind === 'network'
    ? 'No traffic in the range names a cell. That takes P-Access-Network-Info in SIP, or GTPv2.'
    : `No call was in this ${scope.kind} in the range.`;
}

export async function buildReport(store: Store, request: ReportRequest = {}): Promise<Report> {
  const { from: fromUs, to: toUs } = request;
  if (fromUs !== undefined && toUs !== undefined && fromUs >= toUs) {
    throw new ReportError('bad-request', 'from must be earlier than to');
  }
  const scope = await scopeOf(store, request);
  const range = await resolveRange(store.database, { fromUs, toUs });
  const figures = range ? await reportFigures(store.database, scope, range) : NO_FIGURES;
  const cells = range && figures.cells.length > 0 ? await rankedCells(store, range, figures) : [];
  const active = new Set(cells.map(({ cell }) => cell));
  return {
    scope,
    range: range && { from: isoOf(range.fromUs), to: isoOf(range.toUs), bucketMs: range.bucketMs },
    generatedAt: new Date().toISOString(),
    synthetic: await store.isSynthetic(),
    sources: [],
    warnings: cells.length === 0 ? [await whyEmpty(store, range, scope)] : [],
    totals: figuresOf(figures.totals),
    trend: figures.trend.map(({ timeUs, uplink, downlink }) => ({
      at: isoOf(timeUs),
      uplink: pointOf(uplink),
      downlink: pointOf(downlink),
    })),
    cells,
    idleCells: figures.inventory.filter(({ cell }) => !active.has(cell)).length,
  };
}
