import type { TableChange } from "../../bake/tables/store.js";
import { aimDownField } from "./aimDownField.js";
import { avoidNeighbours } from "./avoidNeighbours.js";
import { findNeighbours } from "./findNeighbours.js";
import { Grid } from "./grid.js";
import { chooseVelocities } from "./chooseVelocities.js";
import { crossLinks } from "./crossLinks.js";
import { followBodies } from "./followBodies.js";
import type { OrderPhase } from "./followOrders.js";
import { LayerGuides } from "./guides.js";
import { locateTargets } from "./locateTargets.js";
import { moveAlongFloor } from "./moveAlongFloor.js";
import { LinkQueues, queueAtLinks } from "./queueAtLinks.js";
import { reportArrivals } from "./reportArrivals.js";
import type { CrowdBackend, RecordsListener } from "../state/crowdBackend.js";
import type { Roster } from "../state/roster.js";
import { reconsiderWays } from "../congestion/reconsiderWays.js";
import { renewWays } from "./renewWays.js";
import { Rota } from "./rota.js";
import { Tick, TURNS } from "./tick.js";
import { changeLayers } from "../world/changeLayers.js";
import { placesOf } from "../world/changedPlaces.js";
import { evictAgents, evictBeforeSwap } from "../world/evict.js";
import type { Interim } from "../world/interim.js";
import { restandAll } from "../world/restand.js";

/** Steps the roster's own tables, on the calling thread. */
export class CpuBackend implements CrowdBackend {
  private readonly guides = new LayerGuides();
  private readonly grid = new Grid();
  private followOrders: OrderPhase | null = null;
  private readonly queues = new LinkQueues();
  private readonly rota = new Rota();
  private readonly tick = new Tick();
  /** For so many more steps, some ways may be outdated. */
  private renewalsLeft = 0;

  constructor(private readonly roster: Roster) {
    this.guides.moveTo(roster.layers);
  }

  step(dt: number, count: number): void {
    const { roster, guides, grid, queues, rota, tick } = this;
    const { awake, deciding, surveying, sleep } = rota;
    sleep.takeEdits(roster);
    roster.agents.forgetEdits();
    roster.goals.forgetEdits();
    tick.dt = dt;
    tick.elapsed = dt * count;
    if (roster.hasProfileNews) changeLayers(roster);
    roster.hasProfileNews = false;
    evictAgents(roster);
    for (tick.subStep = 0; tick.subStep < count; tick.subStep++) {
      tick.takeTurn(roster);
      sleep.watch.step++;
      if (this.renewalsLeft > 0) {
        this.renewalsLeft--;
        renewWays(roster, tick);
      }
      locateTargets(roster, sleep.watch, tick);
      followBodies(roster, tick);
      if (roster.orderCount > 0) (this.followOrders ??= roster.createOrderPhase!() as OrderPhase)(roster, guides, tick);
      rota.plan(roster, tick);
      aimDownField(roster, deciding, guides, tick);
      chooseVelocities(roster, deciding, tick);
      if (roster.avoidance) {
        grid.fill(roster, awake);
        findNeighbours(roster, surveying, grid);
        avoidNeighbours(roster, surveying, grid, tick);
      }
      queueAtLinks(roster, deciding, queues, tick);
      moveAlongFloor(roster, awake, tick);
      crossLinks(roster, deciding, queues, tick);
      reportArrivals(roster, deciding, tick);
    }
  }

  leaveTables(interims: readonly (Interim | null)[]): void {
    for (let slot = 0; slot < this.roster.agents.end; slot++) evictBeforeSwap(this.roster, slot, interims);
  }

  swapTables(change: TableChange): void {
    const { roster } = this;
    roster.takeLayers(change.layers);
    this.guides.moveTo(roster.layers);
    restandAll(roster, placesOf(change));
    roster.linkLog.shownSwaps = roster.linkLog.swapCount;
    this.renewalsLeft = TURNS;
    this.rota.sleep.noteNewWorld();
  }

  takeTolls({ layers }: TableChange): void {
    this.roster.takeLayers(layers);
    this.guides.moveTo(this.roster.layers);
    reconsiderWays(this.roster);
    this.rota.sleep.noteNewWorld();
  }

  readRecords(first: number, end: number, listener: RecordsListener): void {
    listener(this.roster.agents, first, end);
  }

  dispose(): void {
    // It holds nothing that the garbage collector does not free.
  }
}
