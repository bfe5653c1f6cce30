import { listCell, percent, type Row } from "../../bench/table.js";
import type { Measurement } from "./runBenchmark.js";

export interface Table {
  title: string;
  rows: Row[];
}

export function tabulate(measurements: Measurement[]): Table[] {
  const tables = [
    { title: "Milliseconds a frame. A dash is not run.", rows: measurements.map(frameRow) },
    { title: "Milliseconds a frame in each GPU pass, by timestamp queries", rows: passRows(measurements) },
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
    agents: chase.count.toLocaleString("en"),
    avoidance: chase.avoidance ? "on" : "off",
    GPU: milliseconds(gpu?.meanFrame),
    "GPU's main thread": milliseconds(gpu?.mainThread),
    CPU: milliseconds(cpu?.meanFrame),
    "recast-navigation": milliseconds(peer?.meanFrame),
    "routed, % (CPU / recast)": listCell([cpu, peer], ({ routed }) => percent(routed)),
    "frames (GPU / CPU / recast)": listCell([gpu, cpu, peer], ({ frames }) => String(frames)),
  };
}

function passRows(measurements: Measurement[]): Row[] {
  // The last measurement has avoidance on, and so the fullest list of passes.
  const names = new Set(measurements.toReversed().flatMap(({ gpu }) => [...(gpu?.passes.keys() ?? [])]));
  if (names.size === 0) return [];
  const rowOf = (pass: string, pick: (passes: Map<string, number>) => number | undefined): Row => {
    const row: Row = { pass };
    for (const { chase, gpu } of measurements) {
      row[`${chase.count.toLocaleString("en")}, ${chase.avoidance ? "on" : "off"}`] = milliseconds(pick(gpu!.passes));
    }
    return row;
  };
  const total = rowOf("all passes", (passes) => [...passes.values()].reduce((sum, time) => sum + time, 0));
  return [...Array.from(names, (name) => rowOf(name, (passes) => passes.get(name))), total];
}

function milliseconds(time: number | undefined): string {
  return time === undefined ? "–" : time.toFixed(time < 1 ? 3 : time < 10 ? 2 : 1);
}
