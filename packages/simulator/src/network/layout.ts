import { Random } from '../random.ts';
import { baseStationAddress } from './addresses.ts';

export interface Site {
  name: string;
  region: string;
  radio: 'LTE' | 'NR';
  /** The eNB or gNB id. */
  baseStationId: number;
  /** Its end of the GTP-U tunnels. */
  address: string;
  latitude: number;
  longitude: number;
}

export interface Cell extends Omit<Site, 'name'> {
  /** MCC-MNC-decimal ECI or NCI. */
  cell: string;
  name: string;
  site: string;
  /** The ECI or NCI. */
  cellId: number;
  tac: number;
  sector: number;
  azimuthDegrees: number;
  /** The cells that a caller can move to. */
  neighbours: string[];
}

export interface Layout {
  sites: Site[];
  /** Three for each site, in the sites' order. */
  cells: Cell[];
}

export interface LayoutOptions {
  sites: number;
  nrShare: number;
  ipv6Transport: boolean;
}

const SITE_NAMES = [
  'Harbour',
  'Market',
  'Old Town',
  'Stadium',
  'Station',
  'Campus',
  'Riverside',
  'Hillcrest',
  'Airfield',
  'Foundry',
  'Orchard',
  'Lakeside',
];
const CENTRE = { latitude: 36.35, longitude: 127.38 };
const KM_PER_DEGREE = 111.2;
const SITE_SPACING_KM = 1.5;
const SECTORS = [1, 2, 3];
const NEIGHBOURS_ON_OTHER_SITES = 4;
const SITES_PER_TRACKING_AREA = 50;
const FIRST_ENB_ID = 411;
/** High enough that an NCI needs more than 32 bits. */
const FIRST_GNB_ID = 0x200000;

/** Sites on an uneven hexagonal grid. It does not depend on the seed, so faults can name cells. */
export function layOut(options: LayoutOptions): Layout {
  const random = new Random(0);
  const columns = Math.ceil(Math.sqrt(options.sites));
  const rows = Math.ceil(options.sites / columns);
  const sites = Array.from({ length: options.sites }, (_, index): Site => {
    const row = Math.floor(index / columns);
    const east = (index % columns) + (row % 2) / 2 - (columns - 0.5) / 2;
    const north = ((rows - 1) / 2 - row) * Math.sin(Math.PI / 3);
    const isNr = Math.floor((index + 1) * options.nrShare) > Math.floor(index * options.nrShare);
    const round = Math.floor(index / SITE_NAMES.length);
    return {
      name: `${SITE_NAMES[index % SITE_NAMES.length]}${round > 0 ? ` ${round + 1}` : ''}`,
      region: north >= 0 ? 'North' : 'South',
      radio: isNr ? 'NR' : 'LTE',
      baseStationId: (isNr ? FIRST_GNB_ID : FIRST_ENB_ID) + index,
      address: baseStationAddress(index, options.ipv6Transport),
      ...shift(CENTRE, east + random.between(-0.15, 0.15), north + random.between(-0.15, 0.15)),
    };
  });
  const bySite = sites.map(sectorsOf);
  bySite.forEach((own, index) => {
    const nearby = [-columns, 0, columns].flatMap((row) => [row - 1, row, row + 1]);
    const others = [...new Set(nearby)].flatMap((step) =>
      step ? (bySite[index + step] ?? []) : [],
    );
    for (const cell of own) {
      const nearest = others.toSorted((a, b) => separation(cell, a) - separation(cell, b));
      cell.neighbours = [...own, ...nearest.slice(0, NEIGHBOURS_ON_OTHER_SITES)]
        .filter((other) => other !== cell)
        .map((other) => other.cell);
    }
  });
  return { sites, cells: bySite.flat() };
}

function sectorsOf({ name, ...site }: Site, index: number): Cell[] {
  return SECTORS.map((sector) => {
    const cellId = site.baseStationId * (site.radio === 'NR' ? 4096 : 256) + sector;
    return {
      cell: `001-01-${cellId}`,
      name: `${name}-${sector}`,
      site: name,
      ...site,
      cellId,
      tac: 1 + Math.floor(index / SITES_PER_TRACKING_AREA),
      sector,
      azimuthDegrees: 120 * sector - 90,
      neighbours: [],
    };
  });
}

type Position = Pick<Site, 'latitude' | 'longitude'>;

const EAST_WEST_SCALE = Math.cos((CENTRE.latitude * Math.PI) / 180);

/** `east` and `north` are in site spacings. The result is rounded to about a metre. */
function shift(from: Position, east: number, north: number): Position {
  const degrees = SITE_SPACING_KM / KM_PER_DEGREE;
  const rounded = (value: number): number => Math.round(value * 1e5) / 1e5;
  return {
    latitude: rounded(from.latitude + north * degrees),
    longitude: rounded(from.longitude + (east * degrees) / EAST_WEST_SCALE),
  };
}

/** The distance between the middles of two cells' coverage, in degrees of latitude. */
function separation(first: Cell, second: Cell): number {
  const [a, b] = [coverageMiddle(first), coverageMiddle(second)];
  return Math.hypot(a.latitude - b.latitude, (a.longitude - b.longitude) * EAST_WEST_SCALE);
}

function coverageMiddle(cell: Cell): Position {
  const azimuth = (cell.azimuthDegrees * Math.PI) / 180;
  return shift(cell, Math.sin(azimuth) / 3, Math.cos(azimuth) / 3);
}
