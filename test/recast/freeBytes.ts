import { Raw } from "recast-navigation";

/** How much of the WebAssembly heap, as large as it is now, can be allocated in small blocks. */
export function freeBytes() {
  const { _malloc, _free } = Raw.Module;
  const end = (freeBytes.end ??= Raw.Module.HEAPU8.length);
  const blocks = [];
  do blocks.push(_malloc(56));
  while (blocks.at(-1) < end);
  for (const block of blocks) _free(block);
  return 64 * blocks.length;
}
