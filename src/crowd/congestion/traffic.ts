import type { TableChange } from "../../bake/tables/store.js";
import { finish } from "../../bake/tasks.js";
import type { NavField } from "../../field/navField.js";
import type { FieldTables } from "../../kernel/tables.js";
import type { CrowdBackend, RecordsListener } from "../state/crowdBackend.js";
import type { Roster } from "../state/roster.js";
import { Jams } from "./jams.js";
import { TolledTables } from "./tolledTables.js";

/** Every agent is counted once in a *round*, which takes at least this many seconds, and so many agents in an update. */
const ROUND = 0.49;
const MOST_COUNTED = 1024;
/**
 * Solving is paid for in sums of two logarithms. Each second earns so many for each agent, and more where areas or links
 * make aims and solves dearer, as if there were no fewer agents and no more than these. What is not needed is saved for so
 * many seconds. An update stops after a `burst`, or after what it has earned.
 */
const Work = { ofAgent: 1200, withTerrain: 3000, fewest: 400, most: 8000, savedSeconds: 15, burst: 50_000 } as const;

interface Host {
  readonly roster: Roster;
  readonly backend: CrowdBackend;
}

/** Keeps a crowd's kernel up with its jams. All is timed by steps and counts, so that the CPU repeats a run exactly. */
export class Traffic {
  private readonly jams = new Jams();
  private readonly tables: TolledTables;
  /** The next slot to count, and the seconds since the last round ended. */
  private slot = 0;
  private elapsed = ROUND;
  private listener = this.listen();
  /** Whether a round has ended since the last solve began. */
  private hasNews = false;
  private solving: ReturnType<TolledTables["solve"]> | null = null;
  private credit = Infinity;

  constructor(
    private readonly host: Host,
    private field: NavField,
  ) {
    this.tables = new TolledTables(field);
  }

  get layers(): readonly FieldTables[] {
    return this.tables.layers;
  }

  /** Call after the back end has taken `count` steps of `dt` seconds. */
  advance(dt: number, count: number): void {
    const { roster, backend } = this.host;
    const { end, size } = roster.agents;
    this.elapsed += dt * count;
    if (this.elapsed >= ROUND) {
      if (this.slot < end) backend.readRecords(this.slot, Math.min(this.slot + MOST_COUNTED, end), this.listener);
      else this.closeRound();
    }
    const ofAgent = this.field.bake.style.hasTerrain ? Work.withTerrain : Work.ofAgent;
    const rate = ofAgent * Math.min(Math.max(size, Work.fewest), Work.most);
    const earned = rate * dt * count;
    this.credit = Math.min(this.credit + earned, rate * Work.savedSeconds);
    if (this.hasNews || this.solving !== null) this.solve(Math.max(earned, Work.burst));
  }

  /** Moves on to a re-baked field, and solves it with the tolls at once, so that nobody turns back in between. */
  follow(field: NavField, { written, rects }: TableChange): TableChange {
    const { tables, jams } = this;
    const before = this.field.links;
    jams.follow(field.layers, (source) => field.links.findIndex(({ from }) => from === before[source]?.from));
    const copied = tables.follow((this.field = field), written);
    this.listener = this.listen();
    this.solving = null;
    const tolled = finish(tables.solve(jams.tolls)) ?? [];
    return { layers: tables.describe(), written: written && [...copied, ...tolled], rects };
  }

  /** Each field has a listener of its own, which tells the records that were asked for before it. */
  private listen(): RecordsListener {
    const listener: RecordsListener = (records, first, end) => {
      const isOutdated = listener !== this.listener;
      this.jams.count(this.host.roster.layers, { records, first, end, firstSlot: this.slot, isOutdated });
      this.slot += end - first;
    };
    return listener;
  }

  private closeRound(): void {
    this.hasNews ||= !this.jams.isEmpty;
    this.jams.close(this.elapsed);
    this.slot = this.elapsed = 0;
  }

  private solve(most: number): void {
    const least = Math.max(this.credit - most, 0);
    while (this.credit > least) {
      if (this.solving === null) {
        this.solving = this.tables.solve(this.jams.tolls);
        this.hasNews = false;
      }
      const step = this.solving.next();
      if (step.done) {
        this.solving = null;
        if (step.value !== null)
          this.host.backend.takeTolls({ layers: this.tables.describe(), written: step.value, rects: [] });
        return;
      }
      this.credit -= step.value;
    }
  }
}
