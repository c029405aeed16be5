import { describe, expect, it } from 'vitest';
import { type InventoryOptions, parseInventory } from './parse.ts';

const parse = (text: string, options: InventoryOptions = {}) =>
  parseInventory(Buffer.from(text), { seenNetworks: ['001-01'], ...options });
const ids = (text: string, options?: InventoryOptions) =>
  parse(text, options).cells.map(({ cell }) => cell);

describe('the cell of a row', () => {
  it.each([
    'cell\n001-01-105217',
    'ECGI\n1-1-105217',
    'cgi\n001-01-411-1',
    'ECI\n105217',
    'eci\n105217.0',
    'eci,name\n"105,217",a',
    'eci;name\n105.217;a',
    'eci\n１０５２１７',
    'eci\n"=""105217"""',
    'eci\n0x19b01',
    'Cell ID\n0019B01',
    'ECI (hex)\n19B01',
    'eci_hex\n0x0019B01',
    'cell\n411-1',
    'eNodeB ID,Sector\n411,1',
    'enb_id,cell_id,sector\n411,1,A',
    'enb,eci\n411,105217',
    'enodeb,eci\nHarbour,105217',
    'eci,nci\n105217,',
    'MCC,MNC,CI\n1,1,105217',
    'plmn,eci\n00101,105217',
  ])('is found in %j', (text) => expect(ids(text)).toEqual(['001-01-105217']));

  it('keeps all 36 bits of an NCI, and needs the length of a gNB id', () => {
    expect(ids('eci,nci\n,8589946881')).toEqual(['001-01-8589946881']);
    expect(ids('gnb,sector\n2097155,1', { gnbIdBits: 24 })).toEqual(['001-01-8589946881']);
    expect(() => ids('gnb,sector\n2097155,1')).toThrow(/^row 2: .*--gnb-id-bits/);
  });

  it('reads a whole column in one base', () => {
    expect(ids('eci\n0019B01\n0019901\n0019B02')[1]).toBe(`001-01-${0x19901}`);
    expect(ids('eci\n0019901', { idFormat: 'hex' })).toEqual([`001-01-${0x19901}`]);
    expect(ids('eci\n0019901', { idFormat: 'decimal' })).toEqual(['001-01-19901']);
  });

  it('takes "cell" for the name when another column has the id', () => {
    expect(parse('cell,eci\nHarbour-1,105217').cells[0]?.name).toBe('Harbour-1');
  });

  it.each([
    ['1,1', '001-01-5', '001-001-5'],
    ['001,01', '001-01-5', undefined],
    ['001,001', '001-001-5', undefined],
    ['310,4', '310-004-5', '310-04-5'],
    ['310,260', '310-260-5', undefined],
    ['405,25', '405-25-5', '405-025-5'],
  ])('spells the network %s as %s, or else %s', (codes, cell, otherCell) => {
    const [row] = parse(`mcc,mnc,eci\n${codes},5`).cells;
    expect([row?.cell, row?.otherCell]).toEqual([cell, otherCell]);
  });

  it('lets --plmn choose a network and spell it', () => {
    const { cells, warnings } = parse('mcc,mnc,eci\n1,1,5\n262,2,6\n,,7', { plmn: '001-001' });
    expect(cells.map(({ cell }) => cell)).toEqual(['001-001-5', '001-001-7']);
    expect(warnings).toEqual(['Row 3: left out, as not of network 001-001.']);
  });
});

describe('a sheet', () => {
  it('may have titles, blank rows, semicolons, decimal commas and a total', () => {
    const { cells, warnings } = parse(
      'sep=;\r\nCell list, "north"\r\n\r\n ECI ;CELL NAME;Site;region;"Latitude\n(°)";LON;Azimuth;eNB IP;Band;\r\n' +
        ';;;\r\n105217;"Quay; east";Quay;North;36,35;-127,38;360;2001:DB8:0::1;B3;\r\nTotal;1\r\n',
    );
    expect(cells).toEqual([
      {
        cell: '001-01-105217',
        name: 'Quay; east',
        site: 'Quay',
        region: 'North',
        latitude: 36.35,
        longitude: -127.38,
        azimuthDegrees: 0,
        address: '2001:db8::1',
      },
    ]);
    expect(warnings).toContain('Columns that were not read: "Band".');
    expect(warnings).toContain('Row 7: left out, as a total or a row of units.');
  });

  it.each([
    [`36°21'00"N\t127°22'48"W`, 36.35, -127.38],
    ['S 36.35\t127.38E', -36.35, 127.38],
    ['−0:30:00\t1 30', -0.5, 1.5],
  ])('may give the position %j', (position, latitude, longitude) => {
    const [cell] = parse(`eci\tlat\tlon\n5\t${position}`).cells;
    expect(cell?.latitude).toBeCloseTo(latitude, 9);
    expect(cell?.longitude).toBeCloseTo(longitude, 9);
  });

  it('has no position for 0, 0, and no address for a street', () => {
    const [cell] = parse('eci,lat,lon,address\n5,0,0,1 High Street').cells;
    expect(cell).toMatchObject({ latitude: null, longitude: null, address: null });
  });

  const header =
    'radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal';
  const sightings = [
    'LTE,262,2,801,105217,12,13.1,52.1,1000,7,1,1,1,0',
    'LTE,262,2,802,105217,12,13.2,52.2,1000,19,1,1,1,0',
    'GSM,262,1,510,4711,0,13.3,52.3,1000,3,1,1,1,0',
    'CDMA,310,4183,1,77,0,-122.4,37.7,1000,2,1,1,1,0',
  ];
  it.each([
    ['with its header', [header, ...sightings]],
    ['with no header', sightings],
    [
      'with its columns reversed',
      [header, ...sightings].map((line) => line.split(',').reverse().join()),
    ],
  ])('may be an OpenCelliD export %s', (_, lines) => {
    expect(parse(lines.join('\n')).cells).toMatchObject([
      { cell: '262-02-105217', latitude: 52.2, longitude: 13.2, region: null },
      { cell: '262-01-510-4711', latitude: 52.3, longitude: 13.3 },
    ]);
  });

  it.each([
    ['', 'it is empty'],
    ['eci,name', 'it lists no cells'],
    ['\nname,lat\na,1', 'row 2: no column identifies the cell'],
    ['eci,lat,LAT\n5,1,2', 'row 1: two columns are titled "LAT"'],
    ['eci,lat,lon\n5,36,35,127,38', 'row 2: it has 5 values, and the header has 3'],
    ['eci,name\n5,a\n6,"b\n7,c', 'row 3: a quote is never closed'],
    ['eci,name\n5,a\n\n5,b', 'row 4: cell 001-01-5 is also in row 2'],
    ['eci,name\n5,a\n,b', 'row 3: it names no cell'],
    ['eci\n105217\n10521A\n105219', 'row 3: the cell "10521A" leaves it unclear'],
    ['eci\n105217\n19B02\n19B03', '--id-format'],
    ['eci\n0019901', '--id-format'],
    ['nci\n8.58995E+09', 'row 2: a spreadsheet has rounded'],
    ['eci\n411.100', 'is not a whole number'],
    ['eci\n68719476736', 'outside the range'],
    ['enb,sector\n411,256', 'row 2: sector 256 is above 255'],
    ['enb,eci\n412,105217', 'is of eNB 411, not of eNB 412'],
    ['eci,lat,lon\n5,127.38,36.35', 'are the two columns swapped?'],
    ['eci,lat,lon\n5,36.35,', 'row 2: the longitude is missing'],
    ['eci,azimuth\n5,400', 'row 2: the azimuth "400"'],
    ['eci,ip\n5,10.0.0.1\n6,10.0.0', 'row 3: the base station address'],
    ['plmn,eci\n101,5', 'row 2: the PLMN "101" is unclear'],
  ])('is refused when it is %j', (text, message) => expect(() => parse(text)).toThrow(message));

  it.each([[[]], [['001-01', '001-02']]])(
    'must name its network if traffic has %j',
    (seenNetworks) => {
      expect(() => parse('eci\n5', { seenNetworks })).toThrow(/^row 2: .*--plmn/);
    },
  );
});
