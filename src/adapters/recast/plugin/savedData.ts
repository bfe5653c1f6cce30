import { importNavMesh, importTileCache, NavMeshQuery, type TileCacheMeshProcess } from "recast-navigation";
import { describe } from "../../../mesh/checks.js";
import { NavError } from "../../../mesh/navError.js";
import { type DetourData, plainMeshProcess } from "./detourData.js";
import { checkMeshProcess } from "./parameters.js";

/** Both formats are a magic number, a version, a tile count and settings; then a reference, a size and bytes for each tile. */
const NAV_MESH = {
  magic: 0x4d534554,
  tileMagic: 0x444e4156,
  headerBytes: 40,
  source: "getNavmeshData",
  loader: "buildFromNavmeshData",
};
const TILE_CACHE = {
  magic: 0x54534554,
  tileMagic: 0x44544c52,
  headerBytes: 92,
  source: "getTileCacheData",
  loader: "buildFromTileCacheData",
};
const VERSION = 1;

export function loadNavMeshData(data: Uint8Array): DetourData {
  checkLayout(data, NAV_MESH);
  const { navMesh } = importNavMesh(data);
  return { navMesh, navMeshQuery: new NavMeshQuery(navMesh) };
}

export function loadTileCacheData(data: Uint8Array, process?: TileCacheMeshProcess): DetourData {
  checkLayout(data, TILE_CACHE);
  if (process) checkMeshProcess(process);
  const { navMesh, tileCache } = importTileCache(data, process ?? plainMeshProcess());
  return { navMesh, navMeshQuery: new NavMeshQuery(navMesh), tileCache };
}

/** Recast's importer reads on past the end of short data, skips bad tiles, and makes a null navmesh of foreign data. */
function checkLayout(data: Uint8Array, format: typeof NAV_MESH): void {
  if (!(data instanceof Uint8Array)) {
    throw new NavError(`${format.loader} needs a Uint8Array, but it got ${describe(data)}.`);
  }
  const view = new DataView(data.buffer, data.byteOffset, data.byteLength);
  const wordAt = (at: number): number => (at + 4 <= data.length ? view.getUint32(at, true) : NaN);
  const found = [NAV_MESH, TILE_CACHE].find(({ magic }) => magic === wordAt(0));
  if (found && found !== format) throw new NavError(`This data is from ${found.source}. Load it with ${found.loader}.`);
  if (!found || wordAt(4) !== VERSION) {
    throw new NavError(`This is not data from ${format.source} of Babylon's navigation plugin V2, or of this plugin.`);
  }
  let end = format.headerBytes;
  for (let tile = 0; tile < wordAt(8) && end <= data.length; tile++) {
    if (end + 12 <= data.length && wordAt(end + 8) !== format.tileMagic) {
      throw new NavError(`The data is damaged: tile ${tile} does not begin as Detour's tiles do.`);
    }
    end += 8 + wordAt(end + 4);
  }
  if (!(end <= data.length)) throw new NavError(`The data is cut short: its tiles run past its ${data.length} bytes.`);
}
