import type { CrowdLibrary } from "../crowds/crowdLibrary.js";
import type { Level } from "../levels.js";
import type { Row } from "../table.js";

/** One table, with rows for each level that it applies to. The first library is ours, and the rest are the baseline and the peers. */
export interface Report {
  title: string;
  /** The levels to run when none is named, if not the usual ones. */
  levels?: string[];
  /** The one level that it runs on, whichever are named. */
  ownLevel?(): Level;
  measure(level: Level, libraries: CrowdLibrary[]): Promise<Row[]>;
}
