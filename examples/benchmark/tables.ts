import { listCell, percent, type Row, whole } from "../../bench/table.js";
import type { Measurement } from "./runBenchmark.js";
import type { BattleResult } from "./timeBattle.js";

export interface Table {
  title: string;
  rows: Row[];
}

export function tabulate(measurements: Measurement[], battles: BattleResult[]): Table[] {
  const chases = measurements.map(({ chase, gpu }) => ({
    heading: `${whole(chase.count)}, ${chase.avoidance ? "on" : "off"}`,
    passes: gpu?.passes ?? new Map<string, number>(),
  }));
  const armies = battles.map(({ count, passes }) => ({ heading: `${whole(count)} agents`, passes }));
  const tables = [
    { title: "Each agent chases another: milliseconds a frame. A dash is not run.", rows: measurements.map(frameRow) },
    { title: "The chase: milliseconds a frame in each GPU pass, by timestamp queries", rows: passRows(chases) },
    { title: "A battle on the GPU: milliseconds a frame", rows: battles.map(battleRow) },
    { title: "The battle: milliseconds a frame in each GPU pass", rows: passRows(armies) },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}

export function toElement({ title, rows }: Table): HTMLTableElement {
  const table = document.createElement("table");
  table.createCaption().textContent = title;
  const head = table.createTHead().insertRow();
  for (const heading of Object.keys(rows[0])) head.appendChild(document.createElement("th")).textContent = heading;
  const body = table.createTBody();
  for (const row of rows) {
    const line = body.insertRow();
    for (const cell of Object.values(row)) line.insertCell().textContent = cell;
  }
  return table;
}

function frameRow({ chase, gpu, cpu, peer }: Measurement): Row {
  return {
    agents: whole(chase.count),
    avoidance: chase.avoidance ? "on" : "off",
    GPU: milliseconds(gpu?.meanFrame),
    "GPU's main thread": milliseconds(gpu?.mainThread),
    CPU: milliseconds(cpu?.meanFrame),
    "recast-navigation": milliseconds(peer?.meanFrame),
    "routed, % (CPU / recast)": listCell([cpu, peer], ({ routed }) => percent(routed)),
    "frames (GPU / CPU / recast)": listCell([gpu, cpu, peer], ({ frames }) => String(frames)),
  };
}

function battleRow({ count, frames, meanFrame, update, render }: BattleResult): Row {
  return {
    agents: whole(count),
    "frame, with the wait for its queries": milliseconds(meanFrame),
    "main thread: update": milliseconds(update),
    "main thread: render": milliseconds(render),
    frames: String(frames),
  };
}

function passRows(columns: { heading: string; passes: Map<string, number> }[]): Row[] {
  // The last column has the fullest list of passes.
  const names = new Set(columns.toReversed().flatMap(({ passes }) => [...passes.keys()]));
  if (names.size === 0) return [];
  const rowOf = (pass: string, pick: (passes: Map<string, number>) => number | undefined): Row => ({
    pass,
    ...Object.fromEntries(columns.map(({ heading, passes }) => [heading, milliseconds(pick(passes))])),
  });
  const total = rowOf("all passes", (passes) => [...passes.values()].reduce((sum, time) => sum + time, 0));
  return [...Array.from(names, (name) => rowOf(name, (passes) => passes.get(name))), total];
}

function milliseconds(time: number | undefined): string {
  return time === undefined ? "–" : time.toFixed(time < 1 ? 3 : time < 10 ? 2 : 1);
}
