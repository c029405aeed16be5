import { Command } from 'commander';
import { compareCommand } from './playout/compare.ts';
import { planCommand } from './playout/plan.ts';
import { renderCommand } from './playout/render.ts';

export function playoutCommand(): Command {
  return new Command('playout')
    .description('replay calls through other jitter buffers, hear them, and plan buffers')
    .addCommand(compareCommand())
    .addCommand(renderCommand())
    .addCommand(planCommand());
}
