import { cached } from './cache.ts';
import { SAMPLE_RATE_HZ, type Band } from './corpus.ts';
import { PythonWorker, pythonWith, toBase64 } from './python.ts';

type QualityMeasure = (reference: Int16Array, degraded: Int16Array, band: Band) => Promise<number>;

/** A measure whose every score is kept on disk under a hash of the two signals. */
function cachedMeasure(name: string, library: string, version: string): QualityMeasure {
  const release = `${name}-${version}`;
  const worker = new PythonWorker('speech_quality.py', () =>
    pythonWith(release, ['numpy', `${library}==${version}`]),
  );
  return (reference, degraded, band) =>
    cached(release, [`${band} ${reference.length} `, reference, degraded], () =>
      worker.call<number>(name, {
        reference: toBase64(reference),
        degraded: toBase64(degraded),
        rateHz: SAMPLE_RATE_HZ[band],
      }),
    );
}

/** PESQ's MOS-LQO: P.862.1 for narrowband (8 kHz), P.862.2 for wideband (16 kHz). */
export const pesq = cachedMeasure('pesq', 'pesq', '0.0.4');

/** ViSQOL's MOS-LQO in speech mode. Narrowband signals are raised to 16 kHz first. */
export const visqol = cachedMeasure('visqol', 'visqol-python[lattice,accel]', '3.8.0');
