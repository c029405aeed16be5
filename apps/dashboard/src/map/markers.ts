import type { Tone } from '../ui/badge.tsx';

/** `none` is a cell of the inventory with no scored media. */
export type Shade = Tone | 'none';
export const SHADES: Shade[] = ['none', 'good', 'fair', 'poor', 'bad'];

export interface MapCell {
  cell: string;
  name: string | null;
  site: string | null;
  latitude: number;
  longitude: number;
  azimuthDegrees: number | null;
  shade: Shade;
  /** Its grade and score, in words. */
  state: string;
}

/** A cell with its site's position in pixels at zoom 0. */
export type Projected = MapCell & { x: number; y: number };

export interface Marker {
  cell: MapCell;
  x: number;
  y: number;
  siteX: number;
  siteY: number;
}

export interface Viewport {
  scale: number;
  leftPx: number;
  topPx: number;
  widthPx: number;
  heightPx: number;
}

/** A site's sectors stand this many radii from it, each towards its azimuth. */
const SECTOR_RADII = 2;
const MARGIN_PX = 30;

/**
 * Markers are as large as the crowd allows. Where cells would cover each other only the worst is
 * kept, so a bad cell is never hidden, and the screen bounds the drawing however many cells exist.
 */
export function placeMarkers(
  cells: Projected[],
  view: Viewport,
): { markers: Marker[]; radiusPx: number } {
  const { scale, leftPx, topPx, widthPx, heightPx } = view;
  const visible = cells.filter(({ x, y }) => {
    const [atX, atY] = [x * scale - leftPx, y * scale - topPx];
    return (
      atX > -MARGIN_PX &&
      atX < widthPx + MARGIN_PX &&
      atY > -MARGIN_PX &&
      atY < heightPx + MARGIN_PX
    );
  });
  const radiusPx = Math.min(9, Math.max(2.5, Math.sqrt((widthPx * heightPx) / visible.length) / 9));
  const binPx = radiusPx < 4 ? 7 : 2;
  const bins = new Map<number, Marker>();
  for (const cell of visible) {
    const [siteX, siteY] = [cell.x * scale - leftPx, cell.y * scale - topPx];
    const reachPx = cell.azimuthDegrees === null ? 0 : SECTOR_RADII * radiusPx;
    const radians = ((cell.azimuthDegrees ?? 0) * Math.PI) / 180;
    const [x, y] = [siteX + reachPx * Math.sin(radians), siteY - reachPx * Math.cos(radians)];
    // Bins are fixed to the ground, or markers would flicker as the map is dragged.
    const column = Math.floor((x + leftPx) / binPx) - Math.floor(leftPx / binPx);
    const row = Math.floor((y + topPx) / binPx) - Math.floor(topPx / binPx);
    const bin = row * 8192 + column;
    const held = bins.get(bin);
    if (!held || SHADES.indexOf(cell.shade) > SHADES.indexOf(held.cell.shade)) {
      bins.set(bin, { cell, x, y, siteX, siteY });
    }
  }
  return { markers: [...bins.values()], radiusPx };
}

export function nearest(markers: Marker[], x: number, y: number, withinPx: number): Marker | null {
  let [best, bestPx]: [Marker | null, number] = [null, withinPx];
  for (const marker of markers) {
    const distancePx = Math.hypot(marker.x - x, marker.y - y);
    if (distancePx < bestPx) [best, bestPx] = [marker, distancePx];
  }
  return best;
}
