import { quoted, rowError } from './error.ts';

/** Titles as `normalise` leaves them. Of two columns for one field, the earlier title here wins. */
const TITLES = {
  id: 'eci nci ecinci ecgi ncgi cgi globalcellid eutrancellid ecellid nrcellid cellidentity',
  hex: 'ecihex ncihex cellidhex cellhex hexeci hexnci hexcellid hexid hex',
  cell: 'cellid cid ci cell 셀id 셀아이디 셀',
  enb: 'enbid enodebid enb enodeb 기지국id',
  gnb: 'gnbid gnodebid gnb gnodeb',
  sector: 'localcellid lcid lcrid sectorid sector sectornumber sectorno sektor secteur 섹터',
  mcc: 'mcc mobilecountrycode',
  mnc: 'mnc net mobilenetworkcode',
  plmn: 'plmn plmnid mccmnc',
  radio: 'radio rat technology tech',
  lac: 'lac',
  name: 'cellname name eutrancellname sectorname nom nombre zellname 셀명 셀이름 이름',
  site: 'sitename site enbname enodebname gnbname basestationname siteid sitecode standort sitio 국소명 기지국명 국소 사이트',
  region: 'region regionname market cluster province district city 지역 권역',
  latitude: 'latitude lat breitengrad breite latitud 위도',
  longitude: 'longitude lon lng long langengrad lange longitud 경도',
  azimuth: 'azimuth azimut azi az bearing antennaazimuth 방위각',
  address:
    'basestationaddress basestationip enbaddress enbip enodebip gnbaddress gnbip s1uaddress s1uip ipaddress ip basestation address ip주소',
};

export type Field = keyof typeof TITLES | 'samples';
export type Columns = Partial<Record<Field, number>>;

const FIELDS = new Map(
  Object.entries(TITLES).flatMap(([field, titles]) =>
    titles.split(' ').map((title, rank) => [title, { field: field as Field, rank }] as const),
  ),
);

/** radio,mcc,net,area,cell,unit,lon,lat,range,samples,… for an export that has no header. */
export const OPENCELLID_COLUMNS: Columns = {
  radio: 0,
  mcc: 1,
  mnc: 2,
  lac: 3,
  cell: 4,
  longitude: 6,
  latitude: 7,
  samples: 9,
};

/** Drops case, accents, punctuation and units: "Azimuth (°)" is "azimuth". */
export function normalise(title: string): string {
  return title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[([](?!hex)[^()[\]]*[)\]]/g, '')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/hexadecimal$/, 'hex')
    .replace(/(?<=.)(deg|degrees|dec|decimal|wgs84)$/, '')
    .normalize('NFC');
}

/** How many titles are known, or 0 if none of them could identify a cell. */
export function headerScore(titles: string[]): number {
  const fields = titles.flatMap((title) => FIELDS.get(normalise(title))?.field ?? []);
  const identifies = fields.some((field) => ['id', 'hex', 'cell', 'enb', 'gnb'].includes(field));
  return identifies ? fields.length : 0;
}

/** "ECI" and "NCI" may stand side by side, each filled for its own rows, so `id` can be several. */
export function columnsOf(titles: string[], row: number): { columns: Columns; ids: number[] } {
  const known = titles
    .flatMap((title, index) => {
      const entry = FIELDS.get(normalise(title));
      return entry ? [{ ...entry, index, title }] : [];
    })
    .sort((a, b) => a.rank - b.rank);
  const columns: Columns = {};
  for (const { field, rank, index, title } of known) {
    const twin = known.find((other) => other.field === field && other.rank === rank);
    if (twin?.index !== index) throw rowError(row, `two columns are titled ${quoted(title)}`);
    columns[field] ??= index;
  }
  return { columns, ids: known.filter(({ field }) => field === 'id').map(({ index }) => index) };
}
