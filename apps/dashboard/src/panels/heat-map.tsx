import type { CellResponse } from '@cellmos/api/contract';
import type { ReactNode } from 'react';
import { formatNumber, formatR } from '../format/numbers.ts';
import { formatTime, wallClock, zoneName } from '../format/times.ts';
import { gradeOf } from '../quality/grade.tsx';
import { Message } from '../ui/message.tsx';
import { PageLink } from '../ui/page-link.tsx';
import { Panel } from '../ui/panel.tsx';
import { useZone } from '../url/params.ts';

type Hour = CellResponse['hours'][number];

const HOUR_US = 3600e6;
const DAYS_SHOWN = 7;
const HOURS = Array.from({ length: 24 }, (_, hour) => String(hour).padStart(2, '0'));
const dayName = new Intl.DateTimeFormat('en-GB', {
  weekday: 'short',
  day: 'numeric',
  month: 'short',
  timeZone: 'UTC',
});

function HourLink({ cell, hour }: { cell: string; hour: Hour }): ReactNode {
  const { timeUs, networkCost: cost, silent } = hour;
  const grade = gradeOf(cost);
  const score = cost === null ? 'not scored' : `${formatR(cost)} R lost, ${grade?.label}`;
  const label = `${formatTime(timeUs, useZone())}: ${silent ? 'often silent' : score}`;
  const [from, to] = [`${wallClock(timeUs, 'utc')}Z`, `${wallClock(timeUs + HOUR_US, 'utc')}Z`];
  return (
    <PageLink
      path="/cell/"
      params={{ id: cell, last: null, from, to }}
      data-tone={silent ? 'bad' : grade?.tone}
      title={label}
    >
      {silent ? 'S' : cost === null ? '–' : formatNumber(cost)}
      <span className="visually-hidden">, {label}</span>
    </PageLink>
  );
}

export function HeatMap({ cell, hours }: Pick<CellResponse, 'cell' | 'hours'>): ReactNode {
  const zone = useZone();
  // The hour that the end of summer time repeats has two entries.
  const slots = new Map<string, Hour[]>();
  for (const hour of hours) {
    const slot = wallClock(hour.timeUs, zone).slice(0, 13);
    slots.set(slot, [...(slots.get(slot) ?? []), hour]);
  }
  const days = [...new Set([...slots.keys()].map((slot) => slot.slice(0, 10)))].slice(-DAYS_SHOWN);
  const last = hours.at(-1);
  return (
    <Panel
      title="Hour by day"
      note={
        last &&
        `R lost in the worse direction, for the week to the range's end. S is silent; blank is no media. Hours in ${zoneName(last.timeUs, zone)}`
      }
    >
      {last ? (
        <table className="heat-map" aria-label="R lost by day and hour">
          <thead>
            <tr>
              <th scope="col">Day</th>
              {HOURS.map((hour) => (
                <th key={hour} scope="col">
                  {hour}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {days.map((day) => (
              <tr key={day}>
                <th scope="row">{dayName.format(Date.parse(day))}</th>
                {HOURS.map((label) => (
                  <td key={label}>
                    {slots.get(`${day}T${label}`)?.map((hour) => (
                      <HourLink key={hour.timeUs} cell={cell} hour={hour} />
                    ))}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      ) : (
        <Message title="No media">There was none in the week up to the end of this range.</Message>
      )}
    </Panel>
  );
}
