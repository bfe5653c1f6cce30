import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type Rolldown } from "vite";

/** The chunks that a game fetches only when it uses their feature. Any other counts as fetched. */
const FEATURES = {
  congestion: ["crowd"],
  drawing: ["culledDrawing", "gpuCuller", "character"],
  queries: ["queries", "memberFinder"],
};

/** Builds test/consumer/smallest.js with Vite, less Babylon. Sizes are in gzipped bytes. */
export async function measureSmallestGame(game: string) {
  const { output } = (await build({
    root: game,
    logLevel: "error",
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: { input: join(game, "smallest.js"), external: /^(@babylonjs|recast-navigation|cannon-es)/ },
    },
  })) as Rolldown.RolldownOutput;
  const chunks = output.filter((file) => file.type === "chunk");
  const withImports = (chunk) => [
    chunk,
    ...chunks.filter(({ fileName }) => chunk.imports.includes(fileName)).flatMap(withImports),
  ];
  const bytesOf = (list) => list.reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0);
  const loaded = new Set();
  /** What a chunk adds to those before it. */
  const load = (...names: string[]) => {
    const roots = chunks.filter((chunk) => names.includes(chunk.name));
    const added = new Set(roots.flatMap(withImports).filter((chunk) => !loaded.has(chunk)));
    for (const chunk of added) loaded.add(chunk);
    return bytesOf([...added]);
  };
  const [page, core, worker, gpu] = ["smallest", "baseCrowd", "workerSource", "gpuSupport"].map((name) => load(name));
  const onDemand = Object.fromEntries(Object.entries(FEATURES).map(([feature, names]) => [feature, load(...names)]));
  const other = bytesOf(chunks.filter((chunk) => !loaded.has(chunk)));
  const imports = chunks.flatMap((chunk) => [...chunk.imports, ...chunk.dynamicImports]);
  return {
    fetched: { page, core, worker, gpu, other },
    onDemand,
    packages: [...new Set(imports.filter((id) => !id.startsWith("assets/")).map((id) => id.split("/")[0]))],
  };
}
