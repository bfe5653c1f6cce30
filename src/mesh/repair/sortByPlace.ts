/** Orders vertices by x and then z. A radix sort on their float32 bits is several times as fast as comparing them. */
export function sortByPlace(points: Float64Array, vertices: readonly number[]): Int32Array {
  const floats = new Float32Array(points);
  const keys = new Int32Array(floats.buffer);
  // Read as unsigned, these bits rise with the value, and are the same for both zeros.
  for (let i = 0; i < keys.length; i++) keys[i] = floats[i] < 0 ? ~keys[i] : keys[i] | (1 << 31);
  let order = new Int32Array(vertices);
  let spare = new Int32Array(order.length);
  const starts = new Int32Array(257);
  for (let axis = 1; axis >= 0; axis--) {
    for (let shift = 0; shift < 32; shift += 8) {
      starts.fill(0);
      for (let i = 0; i < order.length; i++) starts[((keys[2 * order[i] + axis] >>> shift) & 255) + 1]++;
      for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
      for (let i = 0; i < order.length; i++) spare[starts[(keys[2 * order[i] + axis] >>> shift) & 255]++] = order[i];
      [order, spare] = [spare, order];
    }
  }
  return order;
}
