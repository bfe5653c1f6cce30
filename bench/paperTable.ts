import { cpus } from "node:os";
import { measureShape, type ShapeResult } from "./paperTable/measureShape.js";
import { type PathTimes, PUBLISHED, type PublishedRow } from "./paperTable/published.js";
import { figure, formatTable, percent, type Row } from "./table.js";

const results = PUBLISHED.map(({ shape, vertices }) => measureShape(shape, vertices));
const milliseconds = (value: number): string => (value >= 10 ? value.toFixed(0) : value.toPrecision(2));
const ratio = (value: number): string => `${value < 0.1 ? value.toPrecision(2) : figure(value)}×`;
const lead = (times: Partial<PathTimes>, key: keyof PathTimes): string => ratio(times.green! / times[key]!);

function print(title: string, rowOf: (ours: ShapeResult, paper: PublishedRow) => Row): void {
  const rows = PUBLISHED.map((paper, i) => ({ Shape: paper.shape, ...rowOf(results[i], paper) }));
  console.log(`\n${title}\n\n${formatTable(rows)}`);
}

console.log(`${cpus()[0].model}, Node ${process.version}. The paper's figures are in brackets.`);
print("Meshes and preprocessing", (ours, paper) => ({
  Vertices: `${ours.vertices} (${paper.vertices})`,
  "On walls": `${ours.walls} (${paper.walls})`,
  "Sparsity, %": `${percent(ours.sparsity)} (${percent(paper.sparsity)})`,
  "Factorising, ms": figure(ours.factorising),
  "Kernel, ms": figure(ours.kernel),
  "Kernel / factorising": `${figure(ours.kernel / ours.factorising)} (${figure(paper.preprocessing)})`,
}));
print("The distances that one path needs, and how many times faster than the solve", ({ path, onPath }, paper) => ({
  "Vertices summed": `${figure(onPath)} (${paper.onPath})`,
  "Solve, ms": `${milliseconds(path.green)} (${milliseconds(paper.green)})`,
  "Sparse KL, ms": `${milliseconds(path.sparse)} (${milliseconds(paper.sparse)})`,
  TV: `${lead(path, "tv")} (${lead(paper, "tv")})`,
  "Dense KL": `${lead(path, "dense")} (${lead(paper, "dense")})`,
  "Sparse KL": `${lead(path, "sparse")} (${lead(paper, "sparse")})`,
}));
print("The whole field", ({ field, underflowed }) => ({
  "Solve, ms": milliseconds(field.green),
  "Solve underflows, %": percent(underflowed),
  "Dense KL, ms": milliseconds(field.dense),
  "Sparse KL, ms": milliseconds(field.sparse),
  "Dense KL": lead(field, "dense"),
  "Sparse KL": lead(field, "sparse"),
}));
print("distanceTo(…).trace(…), with locating and tracing", ({ call, sparseComplete }) => ({
  "Green, ms": milliseconds(call.green),
  "Dense KL": lead(call, "dense"),
  "Sparse KL": lead(call, "sparse"),
  "Sparse traces complete, %": percent(sparseComplete),
}));
