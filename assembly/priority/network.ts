/**
 * The fitted model. After its `ModelField`s come, as f32:
 *
 *   a bias for each hidden unit | each unit's output weight | for each feature, a weight by unit
 */
import { frameRecord } from './frame';
import { FEATURES, FrameField, HIDDEN_UNITS, ModelField } from './layout';

const ROW_BYTES: usize = HIDDEN_UNITS * 4;
const BIASES: usize = <usize>ModelField.Count * 4;
const OUTPUTS = BIASES + ROW_BYTES;
const WEIGHTS = OUTPUTS + ROW_BYTES;

export function modelField(model: usize, index: ModelField): f32 {
  return load<f32>(model + <usize>index * 4);
}

function sumOf(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

function weighted(row: usize, even: v128, odd: v128): v128 {
  return f32x4.add(f32x4.mul(even, v128.load(row)), f32x4.mul(odd, v128.load(row, ROW_BYTES)));
}

/** The square root of the priority of the frame whose features are in the frame record. */
export function rootPriority(model: usize): f32 {
  let low = v128.load(model + BIASES);
  let high = v128.load(model + BIASES, 16);
  for (let feature: usize = 0; feature < <usize>FEATURES; feature += 2) {
    const at = frameRecord + (<usize>FrameField.Features + feature) * 4;
    const even = v128.load32_splat(at);
    const odd = v128.load32_splat(at, 4);
    const row = model + WEIGHTS + feature * ROW_BYTES;
    low = f32x4.add(low, weighted(row, even, odd));
    high = f32x4.add(high, weighted(row + 16, even, odd));
  }
  const zero = f32x4.splat(0);
  low = f32x4.mul(f32x4.pmax(low, zero), v128.load(model + OUTPUTS));
  high = f32x4.mul(f32x4.pmax(high, zero), v128.load(model + OUTPUTS, 16));
  return sumOf(f32x4.add(low, high)) + modelField(model, ModelField.OutputBias);
}

// Exported apart from its declaration, since the compiler warns of exports that take a vector.
export { sumOf };
