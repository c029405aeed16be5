// `max` and `min` must mind NaN and the sign of zero, which takes branches. These take none.

export function greater<T extends number>(a: T, b: T): T {
  return v128.extract_lane<T>(v128.pmax<T>(v128.splat<T>(a), v128.splat<T>(b)), 0);
}

export function lesser<T extends number>(a: T, b: T): T {
  return v128.extract_lane<T>(v128.pmin<T>(v128.splat<T>(a), v128.splat<T>(b)), 0);
}
