// Which legacy code page a file is in. Statistical detection needs prose, and an inventory has a
// few short names, so the spelling of Korean and of Western names is checked directly.
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

/** Syllables that are frequent in place names. Other scripts, read as CP949, seldom hit them. */
const COMMON_HANGUL = new Set(
  '가각간갈감갑강개거건검게경계고곡곤골공과관광괴교구국군궁권귀규극근금기길김나낙난남내널네노녹논농' +
    '누능니다단달담답당대더덕데도독돈동두둔드등디라락란람랑래량러레려력련령례로록론롯뢰료룡루류륜르릉' +
    '리린림립마막만망매머메면명모목몰몽묘무묵문물미민밀바박반발방배백버번범법베벽변별병보복본봉부북분' +
    '불브비빌빛사산삼상새생서석선설섬성세섹센셀소속손솔송쇄수숙순술숭스승시식신실심십쌍아악안암압앙애' +
    '야약양어언업에여역연열염영예오옥온올옹와완왕외요용우운울원월위유육율은을음읍응의이익인일임입자작' +
    '잠장재저적전절점정제조족종좌주죽준중증지직진집차착찬창처천철첨청체초촌총추축춘출충층치칠카캠컨코' +
    '크타탄탑태택터테토통트티파판팔퍼평포표풍프플피필하학한함합항해행향현협형혜호홍화환황회효후휴흑흥희' +
    '딩텔널앞옆뒤측향말점끝섬숲뜰샘들밭재티',
);
const LEAST_COMMON_SHARE = 0.7;

const VOWEL = 'aeiouyáàâäéèêëíîïóôöúü';
/** What Central European, Baltic, Turkish, Mac and DOS text turns into when read as Western. */
const NOT_WESTERN = new RegExp(
  [
    '[^\\p{ASCII}àáâãäåæçèéêëìíîïñòóôõöøùúûüÿßœ\\u00a0°ºª–—‘’“”«»·€]',
    '\\P{ASCII}{4}',
    `ñ(?![${VOWEL}])`,
    'ã(?![oes]|\\P{L}|$)',
    'õ(?!e)',
    'î(?![lmnt])',
    '[ìù]\\p{L}',
    '[^\\P{L}o]ù(?<![iutr]ù)',
    'è[aeiou]|[aeoáí]è|(?<!\\p{L})è(?![vz]|\\P{L}|$)',
    'ø[aeiouáéí](?!n)|iæ',
    '(?<![\\dn.])[ºª]',
    '\\p{L}[°“”«»€‘]\\p{L}',
  ].join('|'),
  'iu',
);
/** A capital or a dash inside a word: Mac and DOS put their small letters there. */
const BROKEN_WORD = /\p{Ll}[À-Þ]|\p{Ll}[–—\u00a0]\p{Ll}|\p{Lu}[–—]\p{Ll}/u;

const MULTI_BYTE = new Set(['Shift_JIS', 'EUC-JP', 'EUC-KR', 'GB18030', 'Big5']);
const SURE_CONFIDENCE = 90;
const SAMPLE_BYTES = 1 << 16;

/** One of the 2,350 syllables of KS X 1001. About half of Chinese text falls among them too. */
function isEverydayHangul(letter: string): boolean {
  const [lead = 0, trail = 0] = iconv.encode(letter, 'cp949');
  return lead >= 0xb0 && lead <= 0xc8 && trail >= 0xa1;
}

function isKorean(text: string): boolean {
  if (text.includes('\ufffd')) return false;
  const letters = [...new Set(text.match(/[^\p{ASCII}\p{P}\p{Z}\p{N}°]/gu))];
  const common = letters.filter((letter) => COMMON_HANGUL.has(letter)).length;
  if (common >= 2 && common >= LEAST_COMMON_SHARE * letters.length) return true;
  return common >= 3 && common >= letters.length / 3 && letters.every(isEverydayHangul);
}

function isWestern(text: string): boolean {
  const withoutLatin = /(?<![a-z]|\P{ASCII})[À-ÿ]{2,}(?![a-z]|\P{ASCII})/iu;
  return !NOT_WESTERN.test(text) && !BROKEN_WORD.test(text) && !withoutLatin.test(text);
}

/** The lines that are not plain ASCII, since only they hold evidence. */
function sampleOf(bytes: Buffer): Buffer {
  const lines = bytes.toString('latin1').split(/[\r\n]+/);
  const telling = lines.filter((line) => /[\x80-\xff]/.test(line)).join('\n');
  const end = telling.indexOf('\n', SAMPLE_BYTES);
  return Buffer.from(end < 0 ? telling : telling.slice(0, end), 'latin1');
}

/** The code pages that the evidence supports. Only a single one is an answer. */
export function likelyCodePages(bytes: Buffer): string[] {
  const sample = sampleOf(bytes);
  const spelled = [
    ...(isKorean(iconv.decode(sample, 'cp949')) ? ['cp949'] : []),
    ...(isWestern(iconv.decode(sample, 'windows-1252')) ? ['windows-1252'] : []),
  ];
  if (spelled.length > 0) return spelled;
  return analyse(sample)
    .filter(({ name, confidence }) => MULTI_BYTE.has(name) && confidence >= SURE_CONFIDENCE)
    .map(({ name }) => (name === 'EUC-KR' ? 'cp949' : name.toLowerCase()));
}
