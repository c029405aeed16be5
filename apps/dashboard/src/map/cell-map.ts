// Leaflet gives the projection, the gestures, the keys and the tiles; the cells go on one canvas.
import * as leaflet from 'leaflet';
import { nearest, placeMarkers, type MapCell, type Marker, type Projected } from './markers.ts';
import { paint } from './paint.ts';

export interface MapOptions {
  tileUrl: string | null;
  /** "latitude,longitude,zoom". Without it the map fits the cells. */
  at: string;
  onMove: (at: string) => void;
  onPoint: (marker: Marker | null) => void;
  onChoose: (cell: string) => void;
}

const REACH_PX = 12;
/** More markers than this take longer than a frame to draw without a GPU. */
const MOST_REDRAWN_WHILE_MOVING = 1500;

export class CellMap {
  private readonly map: leaflet.Map;
  private readonly canvas = document.createElement('canvas');
  private readonly observer: ResizeObserver;
  private cells: Projected[] = [];
  private markers: Marker[] = [];
  /** Until someone moves it, the map keeps every cell in view. */
  private isFitted = true;
  private isFitting = false;
  private frame = 0;
  private drawn: { corner: leaflet.Point; zoom: number } | undefined;

  constructor(
    private readonly element: HTMLElement,
    options: MapOptions,
  ) {
    const map = leaflet.map(element, {
      attributionControl: false,
      zoomAnimation: false,
      zoomSnap: 0.1,
      maxZoom: 18,
    });
    this.map = map;
    const [latitude = NaN, longitude = NaN, zoom = NaN] = options.at.split(',').map(Number);
    this.isFitted = ![latitude, longitude, zoom].every(Number.isFinite);
    if (this.isFitted) map.setView([0, 0], 1);
    else map.setView([latitude, longitude], zoom);
    if (options.tileUrl) leaflet.tileLayer(options.tileUrl).addTo(map);
    leaflet.control.scale({ imperial: false }).addTo(map);
    element.append(this.canvas);

    const under = ({ containerPoint: { x, y } }: leaflet.LeafletMouseEvent): Marker | null =>
      nearest(this.markers, x, y, REACH_PX);
    map.on('move', () => this.follow());
    map.on('moveend', () => this.redraw());
    map.on('movestart mouseout', () => options.onPoint(null));
    map.on('mousemove', (event) => options.onPoint(under(event)));
    map.on('click', (event) => {
      const marker = under(event);
      if (marker) options.onChoose(marker.cell.cell);
    });
    map.on('moveend', () => {
      if (this.isFitting) return;
      this.isFitted = false;
      const { lat, lng } = map.getCenter();
      options.onMove(`${lat.toFixed(5)},${lng.toFixed(5)},${map.getZoom().toFixed(1)}`);
    });
    this.observer = new ResizeObserver(() => this.layOut());
    this.observer.observe(element);
  }

  show(cells: MapCell[]): void {
    this.cells = cells.map((cell) => {
      const { x, y } = this.map.project([cell.latitude, cell.longitude], 0);
      return { ...cell, x, y };
    });
    this.layOut();
  }

  fit(): void {
    this.isFitted = true;
    this.layOut();
  }

  redraw(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  }

  remove(): void {
    cancelAnimationFrame(this.frame);
    this.observer.disconnect();
    this.map.remove();
    this.canvas.remove();
  }

  /** A crowded picture slides along with a drag, and is drawn again when that ends. */
  private follow(): void {
    const corner = this.map.getPixelBounds().min;
    const isCrowded = this.markers.length > MOST_REDRAWN_WHILE_MOVING;
    if (!corner || !isCrowded || this.drawn?.zoom !== this.map.getZoom()) return this.redraw();
    const { x, y } = this.drawn.corner.subtract(corner);
    this.canvas.style.translate = `${x}px ${y}px`;
  }

  private layOut(): void {
    this.isFitting = true;
    this.map.invalidateSize({ animate: false });
    if (this.isFitted && this.cells.length > 0) {
      // An OpenCelliD export can cover a country, of which the traffic is one town.
      const active = this.cells.filter(({ shade }) => shade !== 'none');
      const points = (active.length > 0 ? active : this.cells).map((cell) =>
        leaflet.latLng(cell.latitude, cell.longitude),
      );
      this.map.fitBounds(leaflet.latLngBounds(points), {
        padding: [56, 56],
        maxZoom: 15,
        animate: false,
      });
    }
    this.isFitting = false;
    this.redraw();
  }

  private draw(): void {
    const context = this.canvas.getContext('2d');
    const { min } = this.map.getPixelBounds();
    if (!context || !min) return;
    const { x: widthPx, y: heightPx } = this.map.getSize();
    // Setting the size also clears it.
    this.canvas.width = widthPx * devicePixelRatio;
    this.canvas.height = heightPx * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    const view = { scale: 2 ** this.map.getZoom(), leftPx: min.x, topPx: min.y, widthPx, heightPx };
    const { markers, radiusPx } = placeMarkers(this.cells, view);
    this.markers = markers;
    this.drawn = { corner: min, zoom: this.map.getZoom() };
    this.canvas.style.translate = '';
    paint(context, markers, radiusPx, getComputedStyle(this.element));
  }
}
