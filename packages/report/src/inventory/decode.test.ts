import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { decode, MAX_FILE_BYTES } from './decode.ts';

const listOf = (names: string): string =>
  `cell,name\r\n${names
    .split('|')
    .map((name, at) => `001-01-${at + 1},${name}\r\n`)
    .join('')}`;

describe('decoding an inventory', () => {
  it.each([
    ['utf-8', true],
    ['utf-8', false],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-16be', false],
    ['utf-32le', true],
  ])('reads %s (byte-order mark: %s)', (encoding, addBOM) => {
    const text = listOf('강남역|Łódź');
    expect(decode(iconv.encode(text, encoding, { addBOM }))).toEqual({
      text,
      encoding,
      warnings: [],
    });
  });

  const korean = [
    '서울',
    '강남역-1',
    '대전 둔산동|유성온천',
    '항구 2',
    '여의도 쌍둥이빌딩|뚝섬|홍대입구',
    '제주공항_A',
    '한밭대학교|궁동',
    '가양동 똠방각하 빌딩',
  ];
  const western = [
    'Café',
    'München|Köln|Gießen',
    'Genève|Besançon|Île-de-France|Évry',
    'São João|Camões|Conceição',
    'A Coruña|Málaga|Logroño',
    'Tromsø|Ålesund|Næstved',
    'Cantù|Forlì|Città',
    'Saint-Étienne – Châteaucreux',
    'Hyvinkää|Jyväskylä|Äänekoski',
    'L’Haÿ-les-Roses|Cœur Défense',
    'ZÜRICH SÜD',
    'Höhe Nº 3',
    'Bodø Øst|Høyanger',
    'Liège|Sète|Isère',
    'Müller & Söhne|Peña',
    'Großstraße|Münster',
    'Château d’Œx|Crêt',
  ];
  it.each([
    ...korean.map((names) => ['cp949', names]),
    ...western.map((names) => ['windows-1252', names]),
  ])('recognises %s from %s, and says so', (encoding, names) => {
    const text = listOf(names);
    const decoded = decode(iconv.encode(text, encoding));
    expect(decoded).toMatchObject({ text, encoding });
    expect(decoded.warnings[0]).toContain(`read as ${encoding}`);
  });

  it.each([
    ['windows-1250', 'Łódź'],
    ['windows-1250', 'Gdańsk|Kraków'],
    ['windows-1250', 'Třebíč|Plzeň'],
    ['windows-1250', 'Győr|Pécs'],
    ['windows-1250', 'Timişoara|Bacău'],
    ['windows-1250', 'Čakovec|Poreč'],
    ['windows-1254', 'Kadıköy|Beşiktaş'],
    ['windows-1257', 'Rīga|Jūrmala|Liepāja'],
    ['windows-1251', 'Москва|Уфа'],
    ['windows-1251', 'Уфа'],
    ['windows-1253', 'Αθήνα'],
    ['macintosh', 'München|Genève'],
    ['cp850', 'Köln|Café'],
    ['gbk', '北京|朝阳门'],
    ['big5', '台北車站'],
    ['shift_jis', '渋谷駅'],
  ])('asks about %s with %s, and reads it when told', (encoding, names) => {
    const bytes = iconv.encode(listOf(names), encoding);
    expect(() => decode(bytes)).toThrow(/^row 2: .*--encoding/);
    expect(decode(bytes, encoding).text).toBe(listOf(names));
  });

  it('names the row of a stray byte in UTF-8', () => {
    const bytes = Buffer.concat([
      Buffer.from(listOf('강남역|해운대')),
      Buffer.from('9,Caf\xe9', 'latin1'),
    ]);
    expect(() => decode(bytes)).toThrow(/^row 4: "Caf.*not valid utf-8/);
  });

  it('refuses an encoding that does not exist or does not fit', () => {
    const bytes = iconv.encode(listOf('Café'), 'windows-1252');
    expect(() => decode(bytes, 'klingon')).toThrow('"klingon" is not an encoding');
    expect(() => decode(bytes, 'utf-8')).toThrow(/^row 2: /);
  });

  it('unpacks gzip up to the limit, and names a workbook', () => {
    expect(decode(gzipSync('cell\n1')).text).toBe('cell\n1');
    expect(() => decode(gzipSync(Buffer.alloc(MAX_FILE_BYTES + 1, 'a')))).toThrow('64 MiB');
    expect(() => decode(Buffer.from('PK\x03\x04'))).toThrow('save it as CSV');
  });
});
