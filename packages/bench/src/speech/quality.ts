import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAMPLE_RATE_HZ, type Band } from './corpus.ts';
import { CACHE_FOLDER, PythonWorker, pythonWith, toBase64 } from './python.ts';

export type QualityMeasure = (
  reference: Int16Array,
  degraded: Int16Array,
  band: Band,
) => Promise<number>;

/** A measure whose every score is kept on disk under a hash of the two signals. */
function cachedMeasure(name: string, library: string, version: string): QualityMeasure {
  const release = `${name}-${version}`;
  const folder = join(CACHE_FOLDER, release);
  const worker = new PythonWorker('speech_quality.py', () =>
    pythonWith(release, ['numpy', `${library}==${version}`]),
  );
  return async (reference, degraded, band) => {
    const hash = createHash('sha1').update(`${band} ${reference.length} `);
    const path = join(folder, hash.update(reference).update(degraded).digest('hex'));
    if (existsSync(path)) return Number(readFileSync(path, 'utf8'));
    const score = await worker.call<number>(name, {
      reference: toBase64(reference),
      degraded: toBase64(degraded),
      rateHz: SAMPLE_RATE_HZ[band],
    });
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, String(score));
    renameSync(`${path}.${process.pid}`, path);
    return score;
  };
}

/** PESQ's MOS-LQO: P.862.1 for narrowband (8 kHz), P.862.2 for wideband (16 kHz). */
export const pesq = cachedMeasure('pesq', 'pesq', '0.0.4');

/** ViSQOL's MOS-LQO in speech mode. Narrowband signals are raised to 16 kHz first. */
export const visqol = cachedMeasure('visqol', 'visqol-python[lattice,accel]', '3.8.0');
