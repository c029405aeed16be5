export type Zone = 'local' | 'utc';

const localZoneName = new Intl.DateTimeFormat('en', { timeZoneName: 'shortOffset' });

/** "UTC" or "UTC+9": the offset at that time, since summer time changes it. */
export function zoneName(timeUs: number, zone: Zone): string {
  if (zone === 'utc') return 'UTC';
  const parts = localZoneName.formatToParts(timeUs / 1000);
  const name = parts.find((part) => part.type === 'timeZoneName')?.value ?? '';
  return name.replace('GMT', 'UTC').replace(/\+0$/, '');
}

/** "2026-01-31T09:00:00", as a clock in the zone shows it and `datetime-local` takes it. */
export function wallClock(timeUs: number, zone: Zone): string {
  const date = new Date(timeUs / 1000);
  const offsetMs = zone === 'utc' ? 0 : date.getTimezoneOffset() * 60_000;
  return new Date(date.getTime() - offsetMs).toISOString().slice(0, 19);
}

/** The reverse of `wallClock`. NaN for anything that is not a time. */
export function parseWallClock(text: string, zone: Zone): number {
  return Date.parse(zone === 'utc' ? `${text}Z` : text) * 1000;
}

export function formatTime(timeUs: number, zone: Zone): string {
  return `${wallClock(timeUs, zone).replace('T', ' ')} ${zoneName(timeUs, zone)}`;
}

export function formatTimeOfDay(timeUs: number, zone: Zone): string {
  return formatTime(timeUs, zone).slice(11);
}

/** The date and the zone appear once where both ends share them. */
export function formatPeriod(fromUs: number, toUs: number, zone: Zone): string {
  const from = formatTime(fromUs, zone);
  const to = formatTime(toUs, zone);
  const sameZone = from.slice(20) === to.slice(20);
  const sameDay = from.slice(0, 10) === to.slice(0, 10);
  return `${sameZone ? from.slice(0, 19) : from} to ${sameDay ? to.slice(11) : to}`;
}
