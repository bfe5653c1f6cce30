import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type Rolldown } from "vite";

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
  const load = (name: string) => {
    const added = new Set(withImports(chunks.find((chunk) => chunk.name === name)).filter((it) => !loaded.has(it)));
    for (const chunk of added) loaded.add(chunk);
    return bytesOf([...added]);
  };
  const imports = chunks.flatMap((chunk) => [...chunk.imports, ...chunk.dynamicImports]);
  return {
    bytes: {
      page: load("smallest"),
      core: load("baseCrowd"),
      worker: load("workerSource"),
      gpu: load("gpuSupport"),
      congestion: load("crowd"),
      other: bytesOf(chunks.filter((chunk) => !loaded.has(chunk))),
    },
    packages: [...new Set(imports.filter((id) => !id.startsWith("assets/")).map((id) => id.split("/")[0]))],
  };
}
