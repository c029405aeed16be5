import 'leaflet/dist/leaflet.css';
import { useRouter } from 'next/navigation';
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import { useStatus } from '../api/status.ts';
import { useTheme } from '../shell/theme.ts';
import { Badge } from '../ui/badge.tsx';
import { setParams, useHref } from '../url/params.ts';
import type { CellMap } from './cell-map.ts';
import type { MapCell, Marker } from './markers.ts';

function Tip({ marker: { cell, x, y }, widthPx }: { marker: Marker; widthPx: number }): ReactNode {
  const side = x < widthPx / 2 ? { left: x + 14 } : { right: widthPx - x + 14 };
  return (
    <div className="map-tip" role="tooltip" style={{ ...side, top: Math.max(4, y - 48) }}>
      <b>{cell.name}</b> <span className="muted">{cell.cell}</span>
      <div>
        <Badge tone={cell.shade === 'none' ? undefined : cell.shade}>{cell.state}</Badge>
      </div>
    </div>
  );
}

export function MapCanvas({ cells }: { cells: MapCell[] }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<CellMap | null>(null);
  const [pointed, setPointed] = useState<{ marker: Marker; widthPx: number } | null>(null);
  const tileUrl = useStatus().data?.tileUrl ?? null;
  const theme = useTheme();
  const router = useRouter();
  const cellPage = useHref('/cell/');
  const choose = useEffectEvent((cell: string) => {
    router.push(`${cellPage}${cellPage.includes('?') ? '&' : '?'}id=${encodeURIComponent(cell)}`);
  });

  useEffect(() => {
    let made: CellMap | undefined;
    let isWanted = true;
    // Leaflet needs a window as soon as it is loaded, and the static export has none.
    void import('./cell-map.ts').then(({ CellMap }) => {
      const container = element.current;
      if (!isWanted || !container) return;
      made = new CellMap(container, {
        tileUrl,
        at: new URLSearchParams(location.search).get('at') ?? '',
        onMove: (at) => setParams({ at }, 'replace'),
        onPoint: (marker) => setPointed(marker && { marker, widthPx: container.clientWidth }),
        onChoose: (cell) => choose(cell),
      });
      setMap(made);
    });
    return () => {
      isWanted = false;
      made?.remove();
    };
  }, [tileUrl]);
  useEffect(() => map?.show(cells), [map, cells]);
  useEffect(() => map?.redraw(), [map, theme]);

  function fit(): void {
    map?.fit();
    setParams({ at: null }, 'replace');
  }

  return (
    <div className="map" data-pointing={pointed !== null}>
      <div
        ref={element}
        role="group"
        aria-label="Map of cells. The arrow keys move it, and plus and minus zoom"
      />
      <button className="control small" type="button" onClick={fit}>
        Fit
      </button>
      {pointed && <Tip {...pointed} />}
    </div>
  );
}
