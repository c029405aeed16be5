import type { CaptureResponse, ImportResponse } from '@cellmos/api/contract';
import { useMutation, useQueryClient, type UseMutationResult } from '@tanstack/react-query';
import { createContext, use, useEffect, useState, type ReactNode } from 'react';
import { request, type QueryValues } from '../api/request.ts';
import { statusQuery } from '../api/status.ts';
import { useIsViewer } from '../session/session.tsx';

export interface Upload {
  /** Without it, each file's name decides. */
  kind?: 'capture' | 'inventory';
  files: File[];
  options?: QueryValues;
}

export type Uploaded = { name: string } & (
  { capture: CaptureResponse } | { inventory: ImportResponse } | { error: string }
);
type Uploads = UseMutationResult<Uploaded[], Error, Upload>;

const INVENTORY_NAME = /\.(csv|tsv|txt)(\.gz)?$/i;

/** One at a time, as the server takes them. A bad file does not stop the rest. */
async function upload({ kind, files, options }: Upload): Promise<Uploaded[]> {
  const results: Uploaded[] = [];
  for (const file of files) {
    const { name } = file;
    const isInventory = kind ? kind === 'inventory' : INVENTORY_NAME.test(name);
    const post = <Body,>(path: string): Promise<Body> =>
      request(
        path,
        { ...options, name },
        {
          method: 'POST',
          body: file,
          headers: { 'content-type': 'application/octet-stream' },
          signal: null,
        },
      );
    try {
      results.push(
        isInventory
          ? { name, inventory: await post('inventory') }
          : { name, capture: await post('captures') },
      );
    } catch (error) {
      results.push({ name, error: error instanceof Error ? error.message : String(error) });
    }
  }
  return results;
}

export const ADMINS_ONLY = 'Uploads and imports take the admin role, and you are a viewer.';

async function refuse({ files }: Upload): Promise<Uploaded[]> {
  return files.map(({ name }) => ({ name, error: ADMINS_ONLY }));
}

const Context = createContext<Uploads | null>(null);

export function useUploads(): Uploads {
  const uploads = use(Context);
  if (!uploads) throw new Error('useUploads needs an UploadProvider');
  return uploads;
}

/** Takes files that are dropped anywhere, and keeps an upload going from page to page. */
export function UploadProvider({ children }: { children: ReactNode }): ReactNode {
  const client = useQueryClient();
  const isViewer = useIsViewer();
  const uploads = useMutation({
    mutationFn: isViewer ? refuse : upload,
    onSettled: async () => {
      await client.fetchQuery(statusQuery).catch(() => undefined);
      void client.invalidateQueries({ queryKey: ['data'] });
    },
  });
  const { mutate, isPending } = uploads;
  const [isOver, setIsOver] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const listen = (
      type: 'dragover' | 'dragleave' | 'drop',
      handle: (event: DragEvent) => void,
    ): void => {
      const ifFiles = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle(event);
      };
      window.addEventListener(type, ifFiles, { signal: listening.signal });
    };
    listen('dragover', () => setIsOver(true));
    listen('dragleave', ({ relatedTarget }) => setIsOver(relatedTarget !== null));
    listen('drop', ({ dataTransfer }) => {
      setIsOver(false);
      const files = [...(dataTransfer?.files ?? [])];
      if (isPending || files.length === 0) return;
      mutate({ files });
    });
    return () => listening.abort();
  }, [mutate, isPending]);

  return (
    <Context value={uploads}>
      {children}
      {isOver && (
        <div className="drop-target">
          {isViewer
            ? ADMINS_ONLY
            : isPending
              ? 'Wait for the upload that is under way'
              : 'Drop a capture to score it, or a CSV of cells to import it'}
        </div>
      )}
    </Context>
  );
}
