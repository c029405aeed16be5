'use client';

import { useState, type ReactNode } from 'react';
import { useStatus } from '../api/status.ts';
import { formatCount } from '../format/numbers.ts';
import { useInventory } from '../inventory/inventory.tsx';
import { ProbeHealthPanel } from '../panels/probe-health.tsx';
import { useIsViewer } from '../session/session.tsx';
import { Facts } from '../ui/facts.tsx';
import { Message } from '../ui/message.tsx';
import { PageHeader } from '../ui/page-header.tsx';
import { Panel } from '../ui/panel.tsx';
import { ADMINS_ONLY, useUploads, type Upload } from '../uploads/uploads.tsx';

function FileChoice({ label, ...upload }: { label: string } & Omit<Upload, 'files'>): ReactNode {
  const { mutate, isPending } = useUploads();
  return (
    <label className="file-choice">
      {label}
      <input
        className="visually-hidden"
        type="file"
        multiple={upload.kind === 'capture'}
        disabled={isPending}
        onChange={({ target }) => {
          const files = [...(target.files ?? [])];
          // Or the same file, once mended, could not be chosen again.
          target.value = '';
          if (files.length > 0) mutate({ ...upload, files });
        }}
      />
    </label>
  );
}

function CaptureUpload(): ReactNode {
  return (
    <Panel title="Upload a capture" note="pcap or pcapng, gzipped or not, up to 1 GiB">
      {useStatus().data?.synthetic ? (
        <p className="panel-text">
          This server holds synthetic traffic, and keeps real calls out of it. Start{' '}
          <code>cellmos serve</code> without <code>--demo</code> to upload a capture.
        </p>
      ) : (
        <>
          <p className="panel-text">
            Its calls are scored and stored with the rest. Dropping a file works on every page.
          </p>
          <FileChoice kind="capture" label="Choose captures, or drop them here" />
        </>
      )}
    </Panel>
  );
}

function InventoryUpload(): ReactNode {
  const [options, setOptions] = useState({ plmn: '', idFormat: '', encoding: '', replace: '' });
  const { size } = useInventory();
  const set = (name: keyof typeof options, value: string): void =>
    setOptions({ ...options, [name]: value });
  const text = (name: 'plmn' | 'encoding', label: string, placeholder: string): ReactNode => (
    <input
      className="control"
      aria-label={label}
      placeholder={placeholder}
      value={options[name]}
      onChange={({ target }) => set(name, target.value)}
    />
  );
  const fields = {
    'MCC-MNC': text('plmn', 'MCC-MNC', 'If the file has none: 001-01'),
    Encoding: text('encoding', 'Encoding', 'Detected; or such as cp949'),
    'Cell ids': (
      <select
        className="control"
        aria-label="Cell ids"
        value={options.idFormat}
        onChange={({ target }) => set('idFormat', target.value)}
      >
        <option value="">Detected</option>
        <option value="decimal">Decimal</option>
        <option value="hex">Hexadecimal</option>
      </select>
    ),
    'Other cells': (
      <select
        className="control"
        aria-label="Other cells"
        value={options.replace}
        onChange={({ target }) => set('replace', target.value)}
      >
        <option value="">Keep those that the file does not list</option>
        <option value="true">Remove those that the file does not list</option>
      </select>
    ),
  };
  return (
    <Panel
      title="Cell inventory"
      note={size > 0 ? `${formatCount(size, 'cell')} listed` : 'No cells listed'}
    >
      <p className="panel-text">
        Your own CSV, or an OpenCelliD export, gives cells their names, sites and places on the map.
      </p>
      <div className="form">
        <Facts facts={fields} />
      </div>
      <FileChoice kind="inventory" options={options} label="Choose a file of cells" />
    </Panel>
  );
}

export function SourcesView(): ReactNode {
  return (
    <>
      <PageHeader title="Sources" />
      <ProbeHealthPanel />
      {useIsViewer() ? (
        <Message title="Captures and the cell inventory">{ADMINS_ONLY}</Message>
      ) : (
        <div className="columns">
          <CaptureUpload />
          <InventoryUpload />
        </div>
      )}
    </>
  );
}
