const formats = new Map<number, Intl.NumberFormat>();

export function formatNumber(value: number, decimals = 0): string {
  let format = formats.get(decimals);
  if (!format) {
    format = new Intl.NumberFormat('en', {
      minimumFractionDigits: decimals,
      maximumFractionDigits: decimals,
      signDisplay: 'negative',
    });
    formats.set(decimals, format);
  }
  return format.format(value);
}

export function formatMos(mos: number): string {
  return formatNumber(mos, 2);
}

export function formatR(points: number): string {
  return formatNumber(points, 1);
}

/** A little loss never rounds down to none. */
export function formatPercent(percent: number): string {
  return percent > 0 && percent < 0.005 ? '<0.01%' : `${formatNumber(percent, 2)}%`;
}

export function formatMs(ms: number): string {
  return `${formatNumber(ms, ms < 100 ? 1 : 0)} ms`;
}

export function formatDuration(ms: number): string {
  if (ms < 999.5) return `${formatNumber(ms)} ms`;
  if (ms < 9950) return `${Number((ms / 1000).toFixed(1))} s`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 60) return `${seconds} s`;
  if (seconds < 3600) return twoUnits(seconds, 60, 'min', 's');
  const minutes = Math.round(seconds / 60);
  if (minutes < 48 * 60) return twoUnits(minutes, 60, 'h', 'min');
  return twoUnits(Math.round(minutes / 60), 24, 'd', 'h');
}

function twoUnits(small: number, perLarge: number, largeUnit: string, smallUnit: string): string {
  const large = `${formatNumber(Math.floor(small / perLarge))} ${largeUnit}`;
  return small % perLarge === 0 ? large : `${large} ${small % perLarge} ${smallUnit}`;
}

export function formatCount(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 2 ** 20) return `${formatNumber(Math.ceil(bytes / 1024))} KiB`;
  return `${formatNumber(bytes / 2 ** 20, 1)} MiB`;
}
