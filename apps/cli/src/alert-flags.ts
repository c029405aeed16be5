import type { ApiOptions } from '@cellmos/api';
import { DEFAULT_LIMITS } from '@cellmos/diagnosis';
import type { Command } from 'commander';
import { numberIn, UsageError } from './flags.ts';

export interface AlertFlags {
  webhook?: string;
  publicUrl?: string;
  alertLossPercent: number;
  alertJitterMs: number;
  alertRttMs: number;
  alertGapMs: number;
}

/** The message leaves the URL out, since it often holds a token. */
function webUrl(flag: string): (text: string) => string {
  return (text) => {
    if (['http:', 'https:'].includes(URL.parse(text)?.protocol ?? '')) return text;
    throw new UsageError(`${flag} must be a URL that starts with http:// or https://`);
  };
}

export function addAlertFlags(command: Command): Command {
  return command
    .option(
      '--webhook <url>',
      "post alerts here, in Alertmanager's webhook format",
      webUrl('--webhook'),
    )
    .option(
      '--public-url <url>',
      "the dashboard's address in the links of an alert",
      webUrl('--public-url'),
    )
    .option(
      '--alert-loss-percent <n>',
      'a call is bad from this much loss in a cell',
      numberIn(0.1, 100),
      DEFAULT_LIMITS.lossPercent,
    )
    .option(
      '--alert-jitter-ms <n>',
      'a call is bad from this much jitter in a cell',
      numberIn(1, 10_000),
      DEFAULT_LIMITS.jitterMs,
    )
    .option(
      '--alert-rtt-ms <n>',
      'a call is bad from this round trip between the probe and the handset',
      numberIn(1, 60_000),
      DEFAULT_LIMITS.legRttMs,
    )
    .option(
      '--alert-gap-ms <n>',
      'a handover is bad from this speech gap',
      numberIn(20, 60_000),
      DEFAULT_LIMITS.handoverGapMs,
    );
}

export function alertOptionsOf(flags: AlertFlags): Partial<ApiOptions> {
  return {
    webhookUrl: flags.webhook,
    publicUrl: flags.publicUrl,
    limits: {
      lossPercent: flags.alertLossPercent,
      jitterMs: flags.alertJitterMs,
      legRttMs: flags.alertRttMs,
      handoverGapMs: flags.alertGapMs,
    },
  };
}
