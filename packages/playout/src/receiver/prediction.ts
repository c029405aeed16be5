// Linear prediction: a signal goes on as its own past suggests.

/** The coefficients a[1..order] of x[n] = -Σ a[i] x[n - i], by Burg's method. a[0] is 1. */
export function fitPredictor(signal: Float32Array, order: number): Float64Array {
  const forward = Float64Array.from(signal);
  const backward = Float64Array.from(signal);
  const a = new Float64Array(order + 1);
  a[0] = 1;
  for (let m = 1; m <= order; m++) {
    let product = 0;
    let energy = 1e-12;
    for (let n = m; n < signal.length; n++) {
      const f = forward[n] ?? 0;
      const b = backward[n - 1] ?? 0;
      product += f * b;
      energy += f * f + b * b;
    }
    const k = (-2 * product) / energy;
    for (let n = signal.length - 1; n >= m; n--) {
      const f = forward[n] ?? 0;
      const b = backward[n - 1] ?? 0;
      forward[n] = f + k * b;
      backward[n] = b + k * f;
    }
    const before = a.slice(0, m + 1);
    for (let i = 1; i <= m; i++) a[i] = (before[i] ?? 0) + k * (before[m - i] ?? 0);
  }
  return a;
}

/** The `length` samples after `past`, which holds at least as many as the predictor's order. */
export function predict(a: Float64Array, past: Float32Array, length: number): Float64Array {
  const order = a.length - 1;
  const signal = new Float64Array(order + length);
  signal.set(past.subarray(past.length - order));
  for (let n = order; n < signal.length; n++) {
    let sum = 0;
    for (let i = 1; i <= order; i++) sum -= (a[i] ?? 0) * (signal[n - i] ?? 0);
    signal[n] = sum;
  }
  return signal.subarray(order);
}
