/** As `Array.from`, which goes by an iterator and takes several times as long. */
export function toList(values: ArrayLike<number>): number[] {
  const list: number[] = [];
  for (let i = 0; i < values.length; i++) list.push(values[i]);
  return list;
}

/** 0, 1, 2 and so on. */
export function countUpTo(end: number): Int32Array {
  const numbers = new Int32Array(end);
  for (let i = 0; i < end; i++) numbers[i] = i;
  return numbers;
}
