import { mosFromR, rFromMos } from '@cellmos/emodel';
import { IMPAIRED_NETWORK_COST, type Score } from '../rows.ts';
import { ratio, round } from './figures.ts';
import type { Quality } from './result.ts';

const MIN_WORST_SPEECH_MS = 1000;

/** The R of the mean MOS, so that the two agree; the mean R where the curve is flat. */
export function rOfMeans(r: number, mos: number, band: Score['band']): number {
  return Math.abs(mosFromR(r, band) - mos) < 1e-4 ? r : rFromMos(mos, band);
}

/** Scores summed over windows, each weighted by its speech time. */
export class QualityTotals {
  /** The scale of `r`. Where windows differ in it, there is no one R. */
  band: Score['band'] | 'mixed' | null = null;
  speechMs = 0;
  private impairedMs = 0;
  private worst = Infinity;
  private r = 0;
  private mos = 0;
  private rMoving = 0;
  private mosMoving = 0;
  private mosNetwork = 0;
  private codec = 0;
  private loss = 0;
  private discards = 0;
  private delay = 0;

  add(score: Score | null, speechMs: number): void {
    if (!score) return;
    this.addBand(score.band);
    this.speechMs += speechMs;
    if (score.lossCost + score.discardCost + score.delayCost >= IMPAIRED_NETWORK_COST)
      this.impairedMs += speechMs;
    if (speechMs >= MIN_WORST_SPEECH_MS) this.worst = Math.min(this.worst, score.mosNetwork);
    this.r += score.r * speechMs;
    this.mos += score.mos * speechMs;
    this.rMoving += score.rMoving * speechMs;
    this.mosMoving += score.mosMoving * speechMs;
    this.mosNetwork += score.mosNetwork * speechMs;
    this.codec += score.codecCost * speechMs;
    this.loss += score.lossCost * speechMs;
    this.discards += score.discardCost * speechMs;
    this.delay += score.delayCost * speechMs;
  }

  /** Adds totals whose mobility is settled by now. */
  absorb(other: QualityTotals, moving: boolean): void {
    if (other.band === null) return;
    this.addBand(other.band);
    this.speechMs += other.speechMs;
    this.impairedMs += other.impairedMs;
    this.worst = Math.min(this.worst, other.worst);
    this.r += moving ? other.rMoving : other.r;
    this.mos += moving ? other.mosMoving : other.mos;
    this.mosNetwork += other.mosNetwork;
    this.codec += other.codec;
    this.loss += other.loss;
    this.discards += other.discards;
    this.delay += other.delay;
  }

  result(moving = false): Quality {
    const mean = (sum: number, digits: number): number | null => ratio(sum, this.speechMs, digits);
    const cost = (sum: number): number => mean(sum, 2) ?? 0;
    return {
      r: this.meanR(moving),
      mos: mean(moving ? this.mosMoving : this.mos, 3),
      mosNetwork: mean(this.mosNetwork, 3),
      networkCost: mean(this.loss + this.discards + this.delay, 2),
      breakdown: this.band && {
        codec: cost(this.codec),
        loss: cost(this.loss),
        discards: cost(this.discards),
        delay: cost(this.delay),
      },
      speechMs: Math.round(this.speechMs),
      impairedMs: Math.round(this.impairedMs),
      worstMosNetwork: this.worst === Infinity ? null : round(this.worst, 3),
    };
  }

  private addBand(band: Score['band'] | 'mixed'): void {
    this.band = this.band === null || this.band === band ? band : 'mixed';
  }

  private meanR(moving: boolean): number | null {
    if (this.band === null || this.band === 'mixed') return null;
    const r = (moving ? this.rMoving : this.r) / this.speechMs;
    const mos = (moving ? this.mosMoving : this.mos) / this.speechMs;
    return round(rOfMeans(r, mos, this.band), 2);
  }
}
