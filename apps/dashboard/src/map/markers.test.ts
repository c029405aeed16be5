import { expect, it } from 'vitest';
import { nearest, placeMarkers, type Projected } from './markers.ts';

const VIEW = { scale: 1, leftPx: 0, topPx: 0, widthPx: 200, heightPx: 200 };
const cell = (name: string, changes: Partial<Projected>) =>
  ({ cell: name, x: 100, y: 100, azimuthDegrees: null, shade: 'good', ...changes }) as Projected;

it('never hides a bad cell in a crowd, and bounds what is drawn', () => {
  const cells = Array.from({ length: 20_000 }, (_, at) =>
    cell(String(at), { x: at % 200, y: at / 100, shade: at === 9001 ? 'bad' : 'good' }),
  );
  const { markers } = placeMarkers(cells, VIEW);
  expect(markers.length).toBeLessThan(1000);
  expect(markers.filter((marker) => marker.cell.shade === 'bad')).toHaveLength(1);
});

it('sets sectors round their site, and finds the one under the pointer', () => {
  const sectors = [cell('north', { azimuthDegrees: 0 }), cell('east', { azimuthDegrees: 90 })];
  const { markers } = placeMarkers([...sectors, cell('far', { x: 900 })], VIEW);
  expect(markers).toHaveLength(2);
  expect(nearest(markers, 100, 85, 10)?.cell.cell).toBe('north');
  expect(nearest(markers, 115, 100, 10)?.cell.cell).toBe('east');
  expect(nearest(markers, 20, 20, 10)).toBeNull();
});
