import type { ApiOptions } from '@cellmos/api';
import type { Store } from '@cellmos/store';
import type { PipelineFlags } from './pipeline-flags.ts';

export function uploadOptionsOf(_store: Store, _flags: PipelineFlags): Partial<ApiOptions> {
  return {};
}
