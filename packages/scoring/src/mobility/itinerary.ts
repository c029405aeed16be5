// Where one side of a call was, from what named its cell and from where its tunnel went.
import type { Access, Handover, Side } from '../rows.ts';

/** A message that names the side's access, and perhaps its cell. */
export interface Sighting {
  timeUs: number;
  access: Access;
  cell: string | null;
  baseStation: string | null;
  source: 'sip' | 'gtp-c';
  /** It came with the end of the call. */
  isParting: boolean;
}

/** The side's media moved to another base station. */
export interface Move {
  timeUs: number;
  from: string;
  to: string;
  gapMs: number | null;
}

export interface Visit {
  fromUs: number;
  access: Access;
  cell: string | null;
  baseStation: string | null;
  /** The change that began it. */
  handover: Handover | null;
  /** The change is close enough to `fromUs` to say which window holds it. */
  isPlaced: boolean;
}

/** Signalling about a new cell can pass this long before the first voice packet there. */
const LEAD_US = 3_000_000;

export function byTime(a: { timeUs: number }, b: { timeUs: number }): number {
  return a.timeUs - b.timeUs;
}

function isElsewhere(visit: Visit, sighting: Sighting): boolean {
  if (sighting.cell !== null)
    return visit.cell !== null ? visit.cell !== sighting.cell : visit.access === 'wifi';
  return (sighting.access === 'wifi') !== (visit.access === 'wifi');
}

/** An LTE cell's id is its base station's, followed by eight bits. */
function changesSite({ from, to }: Handover): boolean {
  const siteOf = (cell: string): number => Math.floor(Number(cell.split('-').at(-1)) / 256);
  return from !== null && to !== null && siteOf(from) !== siteOf(to);
}

class Journey {
  readonly visits: Visit[];
  private current: Visit;
  /** The tunnel has made the change that began the current visit. */
  private isFollowed = false;

  constructor(
    private readonly side: Side,
    access: Access,
    /** When the side was last known to be where it is. */
    private confirmedUs: number,
  ) {
    this.current = {
      fromUs: -Infinity,
      access,
      cell: null,
      baseStation: null,
      handover: null,
      isPlaced: false,
    };
    this.visits = [this.current];
  }

  announces(sighting: Sighting, move: Move): boolean {
    const viaNewStation = (sighting.baseStation ?? move.to) === move.to;
    return (
      move.timeUs - sighting.timeUs < LEAD_US &&
      viaNewStation &&
      isElsewhere(this.current, sighting)
    );
  }

  move({ timeUs, from, to, gapMs }: Move): void {
    const { handover, baseStation } = this.current;
    // Signalling has already named a cell of another site, and the media only follows it there.
    if (
      handover &&
      handover.locatedBy !== 'gtp-u' &&
      !this.isFollowed &&
      (baseStation === to || (baseStation === null && changesSite(handover)))
    ) {
      Object.assign(handover, { gapMs, fromBaseStation: from, toBaseStation: to });
      this.current.baseStation = to;
      this.isFollowed = true;
      return;
    }
    this.current.baseStation = from;
    const visit = { access: this.current.access, cell: null, baseStation: to, isPlaced: true };
    this.begin(visit, { atUs: timeUs, uncertaintyMs: 0, locatedBy: 'gtp-u', gapMs });
  }

  see(sighting: Sighting): void {
    const { current } = this;
    const { timeUs, access, cell, baseStation, source } = sighting;
    if (!isElsewhere(current, sighting)) {
      // The old cell cannot be under the new base station: that header is stale.
      if (cell === null || cell === current.handover?.from) return;
      current.access = access;
      current.cell = cell;
      current.baseStation ??= baseStation;
      if (current.handover) current.handover.to = cell;
    } else if (source === 'gtp-c' || !this.isStale(cell)) {
      const uncertaintyMs = source === 'sip' ? (timeUs - this.confirmedUs) / 1000 : 0;
      const visit = { access, cell, baseStation, isPlaced: !sighting.isParting };
      this.begin(visit, { atUs: timeUs, uncertaintyMs, locatedBy: source, gapMs: null });
    } else {
      return;
    }
    this.confirmedUs = timeUs;
  }

  /** GTP-C would have reported a return to a cell that it saw the side leave. */
  private isStale(cell: string | null): boolean {
    return (
      cell !== null &&
      this.visits.some(({ handover }) => handover?.locatedBy === 'gtp-c' && handover.from === cell)
    );
  }

  private begin(
    visit: Omit<Visit, 'fromUs' | 'handover'>,
    change: Pick<Handover, 'atUs' | 'uncertaintyMs' | 'locatedBy' | 'gapMs'>,
  ): void {
    const handover: Handover = {
      side: this.side,
      from: this.current.cell,
      to: visit.cell,
      fromBaseStation: this.current.baseStation,
      toBaseStation: visit.baseStation,
      ...change,
    };
    const { access, cell, baseStation, isPlaced } = visit;
    this.current = { fromUs: change.atUs, access, cell, baseStation, handover, isPlaced };
    this.confirmedUs = change.atUs;
    this.isFollowed = false;
    this.visits.push(this.current);
  }
}

/** Both lists are in order of time. With neither, nothing is known and there are no visits. */
export function itineraryOf(side: Side, sightings: Sighting[], moves: Move[]): Visit[] {
  const first = sightings[0];
  if (!first && moves.length === 0) return [];
  const journey = new Journey(side, first?.access ?? 'radio', first?.timeUs ?? 0);
  const ahead = [...moves];
  for (const sighting of sightings) {
    for (let move = ahead[0]; move; move = ahead[0]) {
      if (move.timeUs > sighting.timeUs && !journey.announces(sighting, move)) break;
      journey.move(move);
      ahead.shift();
    }
    journey.see(sighting);
  }
  for (const move of ahead) journey.move(move);
  return journey.visits;
}

export function visitAt(visits: Visit[], timeUs: number): Visit | undefined {
  return visits.findLast((visit) => visit.fromUs <= timeUs);
}
