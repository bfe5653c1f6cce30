import { init } from "recast-navigation";
import type { Change, Site, Timing } from "../changes/changes.js";
import { HarmonavSite } from "../changes/harmonavSite.js";
import { TileCacheSite } from "../changes/tileCacheSite.js";
import { pickCells } from "../grids/grid.js";
import { emptyLevel } from "../levels.js";
import { quantile } from "../statistics.js";
import { figure, type Row } from "../table.js";
import type { Report } from "./report.js";

const SIDE = 96;
const BOXES = 1000;
/** The boxes whose times are shown: the first, middle and last hundred. */
const SPANS = [0, 450, 900].map((start) => ({ start, end: start + 100 }));

export const build: Report = {
  title: `Unit boxes added one at a time to an empty floor of ${SIDE} × ${SIDE}: ms until the new route is known`,
  ownLevel: () => emptyLevel(SIDE),
  async measure(level, [ours, ...others]) {
    await init();
    const changes = listChanges();
    const rows: Row[] = [];
    for (const method of ["rebakeAsync", "rebake"] as const) {
      const site = new HarmonavSite(ours.core!, level.navMesh, method);
      rows.push(...(await buildOn(`${ours.name}, \`${method}\``, site, changes)));
    }
    for (const { name, core } of others.filter(({ core }) => core)) {
      const site = new HarmonavSite(core!, level.navMesh, "rebakeAsync");
      // The baseline bakes the whole level for each box, so the boxes that are not shown can go in together.
      rows.push(...(await buildOn(`${name}, \`rebakeAsync\``, site, changes, (some) => site.addAtOnce(some))));
    }
    return [...rows, ...(await buildOn("tile cache", new TileCacheSite(level, BOXES), changes))];
  },
};

/** Each box takes a cell of its own. The path runs between two cells that stay free. */
function listChanges(): Change[] {
  const [from, to, ...centers] = pickCells(SIDE, 2 + BOXES).map((cell) => ({
    x: (cell % SIDE) + 0.5,
    y: 0,
    z: Math.floor(cell / SIDE) + 0.5,
  }));
  return centers.map((center) => ({ from, to, center: { ...center, y: 0.5 }, size: { x: 1, y: 2, z: 1 } }));
}

async function buildOn(
  library: string,
  site: Site,
  changes: Change[],
  skip?: (some: Change[]) => void,
): Promise<Row[]> {
  const addEach = async (some: Change[]): Promise<Timing[]> => {
    const timings: Timing[] = [];
    for (const next of some) timings.push(await site.add(next));
    return timings;
  };
  const rows: Row[] = [];
  let added = 0;
  for (const { start, end } of SPANS) {
    await (skip ?? addEach)(changes.slice(added, start));
    const shown = changes.slice(start, end);
    const timings = await addEach(shown);
    const [waits, busy] = [timings.map(({ wait }) => wait), timings.map(({ busy }) => busy)];
    rows.push({
      library,
      boxes: `${start + 1} to ${end}`,
      median: figure(quantile(waits, 0.5)),
      "99th percentile": figure(quantile(waits, 0.99)),
      worst: figure(Math.max(...waits)),
      "main thread: median": figure(quantile(busy, 0.5)),
      "boxes cut out": String(shown.filter((box) => site.isCut(box)).length),
    });
    added = end;
  }
  site.dispose();
  return rows;
}
