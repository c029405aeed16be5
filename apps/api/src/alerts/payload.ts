// The body that Alertmanager sends to a webhook receiver, version 4.
import type { Alert } from '@cellmos/diagnosis';

/** How Alertmanager writes the end of an alert that has none. */
const NO_TIME = '0001-01-01T00:00:00Z';

const isoOf = (timeUs: number): string => new Date(timeUs / 1000).toISOString();

/** Receivers route by these, so they hold no figures and change only when an alert gets graver. */
function labelsOf({ cause, severity, trigger, cell, finding }: Alert): Record<string, string> {
  const labels = { alertname: 'VoiceQualityDegraded', cause, severity, trigger };
  const { neighbour, group } = finding;
  if (neighbour) return { ...labels, cell: neighbour.from, neighbour: neighbour.to };
  if (group) return group.site === null ? labels : { ...labels, site: group.site };
  return { ...labels, cell };
}

/** `baseUrl` is the dashboard's, with no slash at its end. */
export function payloadOf(alert: Alert, baseUrl: string): object {
  const { finding, resolvedUs, resolution } = alert;
  const status = alert.state === 'open' ? 'firing' : 'resolved';
  const labels = labelsOf(alert);
  const linkTo = (page: string, id: string): string =>
    `${baseUrl}/${page}/?${new URLSearchParams({ id })}`;
  const annotations = {
    summary: alert.title,
    description: finding.evidence.join(' '),
    fix: finding.fix,
    confidence: finding.confidenceLevel,
    cells: (finding.group?.cells ?? alert.cells).join(' '),
    alert_id: alert.id,
    ...(finding.exampleCallKey && { example_call: linkTo('call', finding.exampleCallKey) }),
    ...(resolution && { resolution }),
  };
  return {
    version: '4',
    groupKey: `{}:{alert_id="${alert.id}"}`,
    truncatedAlerts: 0,
    status,
    receiver: 'cellmos',
    groupLabels: labels,
    commonLabels: labels,
    commonAnnotations: annotations,
    externalURL: baseUrl,
    alerts: [
      {
        status,
        labels,
        annotations,
        startsAt: isoOf(alert.openedUs),
        endsAt: resolvedUs === null ? NO_TIME : isoOf(resolvedUs),
        generatorURL: linkTo('cell', alert.cell),
        fingerprint: alert.id,
      },
    ],
  };
}
