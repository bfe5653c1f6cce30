/** Declares constants under their own names. A table's entries get its name in front, as in `Way_sight`. */
export function constants(values: Record<string, number | Readonly<Record<string, number>>>): string {
  return Object.entries(values)
    .flatMap(([name, value]) =>
      typeof value === "number"
        ? [`const ${name} = ${value}${value > 2 ** 31 && value < 1e21 ? ".0" : ""};`]
        : Object.entries(value).map(([key, entry]) => `const ${name}_${key} = ${entry};`),
    )
    .join("\n");
}

/** Reads the first `count` texels of a record into `texel0`, `texel1` and so on. */
export function texels(table: string, firstWord: string, count: number): string {
  return Array.from({ length: count }, (_, i) => `let texel${i} = ${table}Texel((${firstWord}) / 4 + ${i});`).join(" ");
}

/** One word of the record that `texels` has read. */
export function int(offset: number): string {
  return `texel${offset >> 2}[${offset & 3}]`;
}

export function real(offset: number): string {
  return `bitcast<f32>(${int(offset)})`;
}

/** `count` words in a row, as a vector. */
export function ints(offset: number, count: number): string {
  return `vec${count}i(${Array.from({ length: count }, (_, i) => int(offset + i)).join(", ")})`;
}

export function reals(offset: number, count: number): string {
  return `bitcast<vec${count}f>(${ints(offset, count)})`;
}
