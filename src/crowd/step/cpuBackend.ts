import type { TableChange } from "../../bake/tables/store.js";
import { aimDownField } from "./aimDownField.js";
import { avoidNeighbours } from "./avoidNeighbours.js";
import { findNeighbours } from "./findNeighbours.js";
import { fillGrid, Grid } from "./grid.js";
import { chooseVelocities } from "./chooseVelocities.js";
import { crossLinks } from "./crossLinks.js";
import { followBodies } from "./followBodies.js";
import { followOrders } from "./followOrders.js";
import { Guides } from "./guides.js";
import { locateTargets } from "./locateTargets.js";
import { moveAlongFloor } from "./moveAlongFloor.js";
import { reportArrivals } from "./reportArrivals.js";
import type { Backend, Roster } from "../state/roster.js";
import { renewWays } from "./renewWays.js";
import { Tick, TURNS } from "./tick.js";
import { placesOf } from "../world/changedPlaces.js";
import { evictAgents, evictBeforeSwap } from "../world/evict.js";
import type { Interim } from "../world/interim.js";
import { restandAll } from "../world/restand.js";

/** Steps the roster's own tables, on the calling thread. */
export class CpuBackend implements Backend {
  private guides: Guides;
  private readonly grid = new Grid();
  private readonly tick = new Tick();
  /** For so many more steps, some ways may be outdated. */
  private renewalsLeft = 0;

  constructor(private readonly roster: Roster) {
    this.guides = new Guides(roster.tables);
  }

  step(dt: number, count: number): void {
    const { roster, guides, grid, tick } = this;
    roster.agents.forgetEdits();
    roster.goals.forgetEdits();
    tick.dt = dt;
    tick.elapsed = dt * count;
    evictAgents(roster);
    for (tick.subStep = 0; tick.subStep < count; tick.subStep++) {
      tick.takeTurn();
      if (this.renewalsLeft > 0) {
        this.renewalsLeft--;
        renewWays(roster, tick);
      }
      locateTargets(roster, tick);
      followBodies(roster, tick);
      followOrders(roster, guides, tick);
      aimDownField(roster, guides.pilot, tick);
      chooseVelocities(roster, tick);
      if (roster.avoidance) {
        fillGrid(roster, grid);
        findNeighbours(roster, grid, tick);
        avoidNeighbours(roster, grid, tick);
      }
      moveAlongFloor(roster, tick);
      crossLinks(roster, tick);
      reportArrivals(roster);
    }
  }

  leaveTables(interim: Interim | null): void {
    for (let slot = 0; slot < this.roster.agents.end; slot++) evictBeforeSwap(this.roster, slot, interim);
  }

  swapTables(change: TableChange): void {
    const { roster } = this;
    roster.tables = change.tables;
    this.guides = this.guides.moveTo(change.tables);
    restandAll(roster, placesOf(change));
    roster.linkLog.shownSwaps = roster.linkLog.swapCount;
    this.renewalsLeft = TURNS;
  }

  dispose(): void {
    // It holds nothing that the garbage collector does not free.
  }
}
