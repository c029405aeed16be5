import { SHADES, type Marker, type Shade } from './markers.ts';

type Context = CanvasRenderingContext2D;

const MOST_LABELLED = 200;
const LEAST_DETAILED_RADIUS_PX = 4;
/** A cell in trouble stays visible from across a room. */
const LEAST_TROUBLE_RADIUS_PX = 5;

/** The same shapes as the grades' badges. */
function outline(context: Context, shade: Shade, x: number, y: number, r: number): void {
  context.beginPath();
  if (shade === 'bad') context.rect(x - r, y - r, 2 * r, 2 * r);
  else if (shade === 'good' || shade === 'none') context.arc(x, y, 0.8 * r, 0, 2 * Math.PI);
  else {
    const corners: [number, number][] =
      shade === 'fair'
        ? [
            [0, -1.1],
            [1.1, 0],
            [0, 1.1],
            [-1.1, 0],
          ]
        : [
            [0, -1.2],
            [1.2, 1],
            [-1.2, 1],
          ];
    for (const [dx, dy] of corners) context.lineTo(x + dx * r, y + dy * r);
    context.closePath();
  }
}

/** Each site's name, unless it would cover another's. */
function label(context: Context, markers: Marker[], radiusPx: number, fontPx: number): void {
  const taken: { x: number; y: number; widthPx: number }[] = [];
  context.textAlign = 'center';
  context.lineWidth = 3;
  for (const { cell, siteX: x, siteY } of markers) {
    const text = (cell.site ?? cell.name ?? '').slice(0, 30);
    const [y, widthPx] = [siteY + 3 * radiusPx + fontPx, context.measureText(text).width];
    const covers = taken.some(
      (other) =>
        Math.abs(other.y - y) < fontPx && Math.abs(other.x - x) < (other.widthPx + widthPx) / 2,
    );
    if (covers) continue;
    taken.push({ x, y, widthPx });
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  }
}

export function paint(
  context: Context,
  markers: Marker[],
  radiusPx: number,
  style: CSSStyleDeclaration,
): void {
  const token = (name: string): string => style.getPropertyValue(name);
  const isDetailed = radiusPx >= LEAST_DETAILED_RADIUS_PX;
  context.lineWidth = 1.5;
  if (isDetailed) {
    context.strokeStyle = token('--line-strong');
    for (const { x, y, siteX, siteY } of markers) {
      context.beginPath();
      context.moveTo(siteX, siteY);
      context.lineTo(x, y);
      context.stroke();
    }
  }
  for (const shade of SHADES) {
    const isTrouble = shade === 'poor' || shade === 'bad';
    const r = isTrouble ? Math.max(radiusPx, LEAST_TROUBLE_RADIUS_PX) : radiusPx;
    context.fillStyle = token(shade === 'none' ? '--surface' : `--map-${shade}`);
    context.strokeStyle = token(shade === 'none' ? '--series-neutral' : '--surface');
    for (const { cell, x, y } of markers) {
      if (cell.shade !== shade) continue;
      outline(context, shade, x, y, r);
      context.fill();
      if (isDetailed || isTrouble || shade === 'none') context.stroke();
    }
  }
  if (markers.length > MOST_LABELLED) return;
  context.font = `${style.fontSize} ${token('--font')}`;
  context.fillStyle = token('--text');
  context.strokeStyle = token('--raised');
  label(context, markers, radiusPx, parseFloat(style.fontSize));
}
