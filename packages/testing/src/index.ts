export { describeWithShared, describeWithTools, findTool, sharedPath } from './needs.ts';
export type { Tool } from './needs.ts';
export { CELLMOS, runCellmos, scratchFolder } from './cli.ts';
