import { AgentFlag } from "../crowd/state/records.js";
import type { Roster } from "../crowd/state/roster.js";
import { Edit, type SlotTable } from "../crowd/state/slotTable.js";
import { Words } from "../mesh/words.js";
import { GpuBuffer } from "./gpuBuffer.js";
import type { GpuState } from "./gpuState.js";
import { Pass } from "./pass.js";
import { AGENT_LAYOUT, GOAL_LAYOUT, type RecordLayout } from "./recordLayout.js";

/** The slot, the bits of `Edit`, and whether the agent is watched. The record follows. */
const HEADER_WORDS = 3;
/** A new swarm goes up in batches, so that the staging memory stays small. */
const BATCH_RECORDS = 8192;

/** An edit has an agent decide anew, and may outdate its news. */
const AGENT_OPENING = /* wgsl */ `
  agents[edit.slot].flags &= ~${AgentFlag.cruising};
  if ((edit.bits & ${Edit.whole}) != 0) { forgetNews(edit.slot, edit.record.id); }
  outbox.entries[edit.slot].bits = (outbox.entries[edit.slot].bits & ~Mail_watched) | (Mail_watched * edit.isWatched);`;

function applyEdits(layout: RecordLayout, array: string, opening: string): string {
  return /* wgsl */ `
struct Edit { slot: i32, bits: i32, isWatched: i32, record: ${layout.name} }

fn run(i: i32) {
  let edit = edits[i];
  ${opening}
  if ((edit.bits & ${Edit.whole}) != 0) {
    ${array}[edit.slot] = edit.record;
  } else {
    ${layout.settings.map((field) => `${array}[edit.slot].${field} = edit.record.${field};`).join("\n    ")}
  }
}`;
}

/** Sends the GPU the records that the game has edited, and no others. */
export class EditUploader {
  readonly passes: readonly [agents: Pass, goals: Pass];
  private readonly buffer: GpuBuffer;
  private batch = new Words(0);

  constructor(
    private readonly state: GpuState,
    private readonly roster: Roster,
  ) {
    this.buffer = new GpuBuffer(state.engine, "edits");
    const createPass = (name: string, code: string): Pass =>
      new Pass(state, { name, over: "items", code }, [
        { name: "edits", space: "storage, read", type: "array<Edit>", buffer: this.buffer },
      ]);
    this.passes = [
      createPass("applyAgentEdits", applyEdits(AGENT_LAYOUT, "agents", AGENT_OPENING)),
      createPass("applyGoalEdits", applyEdits(GOAL_LAYOUT, "goals", "")),
    ];
  }

  upload(): void {
    const { agents, goals } = this.roster;
    this.state.resize(agents.end, goals.end);
    this.uploadTable(agents, this.passes[0]);
    this.uploadTable(goals, this.passes[1]);
  }

  dispose(): void {
    this.buffer.dispose();
  }

  private uploadTable(table: SlotTable, pass: Pass): void {
    const stride = HEADER_WORDS + table.realCount + table.intCount;
    for (let first = 0; first < table.editedCount; first += BATCH_RECORDS) {
      const count = Math.min(BATCH_RECORDS, table.editedCount - first);
      if (this.batch.ints.length < count * stride) this.batch = new Words(Math.min(2 * count, BATCH_RECORDS) * stride);
      for (let i = 0; i < count; i++) this.pack(table, table.edited[first + i], i * stride);
      this.buffer.write(this.batch.ints, count * stride);
      pass.run(count);
      this.state.submit();
    }
    table.forgetEdits();
  }

  private pack(table: SlotTable, slot: number, start: number): void {
    const { ints, floats } = this.batch;
    const { realCount, intCount } = table;
    ints[start] = slot;
    ints[start + 1] = table.edits[slot];
    ints[start + 2] = table === this.roster.agents && this.roster.watched.has(slot) ? 1 : 0;
    let at = start + HEADER_WORDS;
    for (let i = 0; i < realCount; i++) floats[at++] = table.reals[slot * realCount + i];
    for (let i = 0; i < intCount; i++) ints[at++] = table.ints[slot * intCount + i];
  }
}
