import { buildFloor } from "../mesh/buildFloor.js";
import { checkBoolean, checkOptions, checkPoint, checkPositive, describe } from "../mesh/checks.js";
import type { NavGeometry, Point } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import type { NavWarning } from "../mesh/navWarning.js";
import { DistanceField } from "./distanceField.js";
import { divergenceMeasure } from "./divergenceMeasure.js";
import { Divergence, type Formula, KL, moment, TV } from "./divergences.js";
import { type Boundary, type Island, splitIntoIslands } from "./island.js";
import { NeumannDistances, PointSources } from "./laplacianDistances.js";
import type { Measure } from "./measure.js";
import { checkKernelSize, PoissonKernel } from "./poissonKernel.js";
import { Ranks } from "./ranks.js";
import { Surface } from "./surface.js";
import { checkDomainOptions, type DomainOptions, triangulate } from "./triangulate.js";

export type DistanceName =
  | "kl"
  | "tv"
  | "chi2"
  | "hellinger"
  | "green"
  | "neumann"
  | "heat-dirichlet"
  | "heat-neumann"
  | "resistance"
  | "biharmonic";

export interface DistanceOptions {
  /** For a divergence: sum only the columns in which the target's kernel is at least 1/√n of its mean. Default false. */
  sparse?: boolean;
  /** For a heat kernel: the time t, in square world units. The default is 0.001 of the area of the target's island. */
  time?: number;
}

const NAMES: readonly DistanceName[] = [
  "kl",
  "tv",
  "chi2",
  "hellinger",
  "green",
  "neumann",
  "heat-dirichlet",
  "heat-neumann",
  "resistance",
  "biharmonic",
];
const DEFAULT_TIME_FOR_AREA = 1e-3;
/** Outside these times, for an area of 1, the heat matrix is singular to a double's precision or overflows it. */
const TIME_RANGE = [1e-100, 1e6];

/** What an island's distances need before any target is known. Each part is made when it is first used. */
interface Prepared {
  kernel?: PoissonKernel;
  green?: PointSources;
  neumann?: NeumannDistances;
  /** For the time that was last asked for. */
  readonly heat: Partial<Record<Boundary, PointSources>>;
}

/** Meshes a navmesh, or any triangulated shape in the XZ plane, for the distances of the paper. */
export function createDomain(geometry: NavGeometry, options: DomainOptions = {}): Domain {
  checkOptions("options", options);
  checkDomainOptions(options);
  const { weldDistance, stepHeight } = options;
  const { floor, warnings } = buildFloor(geometry, { weldDistance, stepHeight });
  return new Domain(new Surface(floor, triangulate(floor, options)), warnings);
}

/** A Delaunay mesh on which distances are measured. */
export class Domain {
  readonly vertexCount: number;
  /** The inner vertices come first, and then the wall vertices. */
  readonly innerCount: number;
  /** World x, y, z for each vertex. */
  readonly positions: Float64Array;
  /** Three vertices for each triangle. */
  readonly indices: Uint32Array;
  /** One for each kind of repair that the geometry needed. */
  readonly warnings: readonly NavWarning[];
  /** @internal */
  readonly islands: readonly Island[];
  private readonly surface: Surface;
  private readonly prepared: Prepared[];

  /** @internal */
  constructor(surface: Surface, warnings: NavWarning[]) {
    this.surface = surface;
    this.vertexCount = surface.positions.length / 3;
    this.innerCount = surface.laplacian.innerCount;
    this.positions = surface.positions.slice();
    this.indices = Uint32Array.from(surface.corners);
    this.warnings = warnings;
    this.islands = splitIntoIslands(surface);
    this.prepared = this.islands.map(() => ({ heat: {} }));
  }

  /** The first call for a kind of distance on an island does its preprocessing. */
  distanceTo(target: Point, distance: DistanceName | Divergence = "kl", options: DistanceOptions = {}): DistanceField {
    checkDistance(distance, options);
    const vertex = this.targetVertex(target);
    const index = this.surface.laplacian.islands[vertex];
    const island = this.islands[index];
    const formula = formulaOf(distance);
    const measure = formula
      ? divergenceMeasure(this.kernelOf(index), formula, island.rows[vertex], options.sparse ?? false)
      : laplacianMeasure(island, this.prepared[index], distance as DistanceName, island.rows[vertex], options.time);
    return new DistanceField(new Ranks(island, measure, vertex));
  }

  /** @internal The inner vertex that stands for a target. */
  targetVertex(point: Point): number {
    checkPoint("target", point);
    return this.surface.innerCornerAt(this.surface.locate(point));
  }

  /** @internal ln P for each inner vertex and wall vertex, row by row, in a new array. It is −∞ across islands. */
  denseLogKernel(): Float32Array {
    const wallCount = this.vertexCount - this.innerCount;
    checkKernelSize(this.innerCount, wallCount);
    const table = new Float32Array(this.innerCount * wallCount).fill(-Infinity);
    this.islands.forEach(({ vertices, innerCount }, index) => {
      for (let row = 0; row < innerCount; row++) {
        const logs = this.kernelOf(index).logRow(row);
        const start = vertices[row] * wallCount - this.innerCount;
        for (let column = 0; column < logs.length; column++)
          table[start + vertices[innerCount + column]] = logs[column];
      }
    });
    return table;
  }

  /** @internal */
  kernelOf(island: number): PoissonKernel {
    return (this.prepared[island].kernel ??= new PoissonKernel(this.islands[island]));
  }
}

function formulaOf(distance: DistanceName | Divergence): Formula | undefined {
  if (distance instanceof Divergence) return distance.formula;
  if (distance === "kl") return KL;
  if (distance === "tv") return TV;
  if (distance === "chi2") return moment(2, 1);
  return distance === "hellinger" ? moment(0.5, 2) : undefined;
}

function laplacianMeasure(island: Island, prepared: Prepared, name: DistanceName, row: number, time?: number): Measure {
  if (name === "green") return (prepared.green ??= new PointSources(island, "dirichlet")).measure(row);
  if (name === "neumann" || name === "resistance" || name === "biharmonic") {
    return (prepared.neumann ??= new NeumannDistances(island))[name](row);
  }
  const [least, most] = TIME_RANGE.map((share) => share * island.area);
  if (time !== undefined && (time < least || time > most)) {
    throw new NavError(
      `time must be from ${least.toPrecision(2)} to ${most.toPrecision(2)} on this island, but it is ${time}. ` +
        'For an endless time, use "green" or "neumann".',
    );
  }
  const boundary = name === "heat-dirichlet" ? "dirichlet" : "neumann";
  const decay = 1 / (time ?? DEFAULT_TIME_FOR_AREA * island.area);
  if (prepared.heat[boundary]?.decay !== decay) prepared.heat[boundary] = new PointSources(island, boundary, decay);
  return prepared.heat[boundary].measure(row);
}

function checkDistance(distance: DistanceName | Divergence, options: DistanceOptions): void {
  if (!(distance instanceof Divergence) && !NAMES.includes(distance)) {
    throw new NavError(
      `distance must be one of ${NAMES.join(", ")}, or come from alphaDivergence, powerDivergence or fDivergence, ` +
        `but it is ${describe(distance)}.`,
    );
  }
  checkOptions("options", options);
  if (options.sparse !== undefined) checkBoolean("sparse", options.sparse);
  if (options.time !== undefined) checkPositive("time", options.time);
  if (options.sparse && !formulaOf(distance)) {
    throw new NavError(`sparse is for divergences, and ${describe(distance)} is not one.`);
  }
}
