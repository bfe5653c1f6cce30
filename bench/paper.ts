import { SHAPE_NAMES } from "../examples/shared/paperShapes.js";
import { CLOSED_FORMS, diskError, gapToArc } from "./paper/disk.js";
import { domainOf } from "./paper/domains.js";
import { agreementWithGreen } from "./paper/equivalence.js";
import { shareOnSameRoute } from "./paper/fastPath.js";
import { shareWithMinima } from "./paper/minima.js";
import { randomTrips } from "./paper/paths.js";
import { mean } from "./statistics.js";
import { formatTable, percent, type Row } from "./table.js";

const SIZES = [300, 1200, 5000, 19_000];
const TRIPS = 200;
const TARGETS = 200;
const DIVERGENCES = ["kl", "tv", "chi2", "hellinger"] as const;
const OTHERS = ["green", "neumann", "heat-dirichlet", "heat-neumann", "resistance", "biharmonic"] as const;

function print(title: string, rows: Row[]): void {
  console.log(`\n${title}\n\n${formatTable(rows)}`);
}

function cells<Name extends string>(names: readonly Name[], cell: (name: Name) => string): Row {
  return Object.fromEntries(names.map((name) => [name, cell(name)]));
}

function meanAndLargest(gaps: number[]): string {
  return `${mean(gaps).toFixed(4)} / ${Math.max(...gaps).toFixed(3)}`;
}

const disks = SIZES.map((size) => domainOf("disk", size));
const formNames = Object.keys(CLOSED_FORMS) as (keyof typeof CLOSED_FORMS)[];
print(
  "Disk: largest error against the closed form, in %, for radii from 0.1 to 0.9 / at every inner vertex but the centre",
  disks.map((disk) => ({
    vertices: `${disk.vertexCount}`,
    ...cells(formNames, (name) =>
      [diskError(disk, name), diskError(disk, name, 0.001, 1)].map((error) => (100 * error).toPrecision(2)).join(" / "),
    ),
  })),
);

const diskTrips = randomTrips(disks[0], TRIPS);
print(
  `Disk: gap from the circle that meets the rim at right angles, mean / largest of ${TRIPS} trips`,
  disks.map((disk) => ({
    vertices: `${disk.vertexCount}`,
    ...cells(["kl", "tv", "green", "neumann"], (name) =>
      meanAndLargest(diskTrips.map((trip) => gapToArc(disk, name, trip))),
    ),
  })),
);

const meshes = (["concave", "maze", "holes"] as const).flatMap((shape) =>
  (shape === "maze" ? [1200] : SIZES).map((size) => ({ shape, size })),
);
const agreements = meshes.map(({ shape, size }) => {
  const domain = domainOf(shape, size);
  const trips = randomTrips(shape === "maze" ? domain : domainOf(shape, SIZES[0]), TRIPS);
  const results = new Map(DIVERGENCES.map((name) => [name, agreementWithGreen(domain, name, trips)]));
  return { shape, vertices: `${domain.vertexCount}`, results };
});
print(
  `Gap from the Green's function's path, mean / largest of ${TRIPS} trips (and the trips that stall)`,
  agreements.map(({ results, ...mesh }) => ({
    ...mesh,
    ...cells(DIVERGENCES, (name) => {
      const { gaps, stalled } = results.get(name)!;
      return meanAndLargest(gaps) + (stalled > 0 ? ` (${stalled})` : "");
    }),
  })),
);
print(
  "Holes: finished trips that pass a hole on the other side from the Green's function's path, in %",
  agreements
    .filter(({ shape }) => shape === "holes")
    .map(({ vertices, results }) => ({
      vertices,
      ...cells(DIVERGENCES, (name) => percent(results.get(name)!.otherRoute / results.get(name)!.gaps.length)),
    })),
);

print(
  `Targets whose field has a spurious minimum, in %, of up to ${TARGETS}`,
  SHAPE_NAMES.flatMap((shape) =>
    (shape === "holes" ? [175, 1200, 5000] : [175, 1200]).map((size) => {
      const domain = domainOf(shape, size);
      const shares = cells([...DIVERGENCES, ...OTHERS], (name) => percent(shareWithMinima(domain, name, TARGETS)));
      return { shape, vertices: `${domain.vertexCount}`, ...shares };
    }),
  ),
);

print(
  `Holes: trips on which the crowd takes the route of dense KL, in %, of ${TRIPS}`,
  [0, 20].map((directness) => ({
    directness: `${directness}`,
    "same route": percent(shareOnSameRoute(1200, directness, TRIPS)),
  })),
);
