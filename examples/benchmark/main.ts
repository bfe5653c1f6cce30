import { formatTable } from "../../bench/table.js";
import { type Device, openDeviceAsync } from "./device.js";
import { type Measurement, type Plan, runBenchmark } from "./runBenchmark.js";
import { type Table, tabulate, toElement } from "./tables.js";
import type { BattleResult } from "./timeBattle.js";

const find = <T extends HTMLElement>(selector: string): T => document.querySelector<T>(selector)!;
const runButton = find<HTMLButtonElement>("#run");
const copyButton = find<HTMLButtonElement>("#copy");
const markdown = find<HTMLTextAreaElement>("textarea");
const progress = find("#progress");

startAsync().catch(complain);

async function startAsync(): Promise<void> {
  const plan = readPlan();
  const device = await openDeviceAsync();
  find("#adapter").textContent = `WebGPU adapter: ${device.name}`;
  for (const warning of device.warnings) find("#warnings").appendChild(document.createElement("li")).append(warning);
  runButton.addEventListener("click", () => runAsync(device, plan).catch(complain));
  copyButton.addEventListener("click", copyAsync);
  runButton.disabled = false;
}

/** From the page's address, such as `?agents=500,5000&battles=500&frames=60&rooms=6`. `battles=none` leaves those out. */
function readPlan(): Plan {
  const address = new URLSearchParams(location.search);
  const read = (name: string, fallback: string): number[] => {
    const text = address.get(name) ?? fallback;
    const numbers = text.split(",").map(Number);
    if (numbers.every((number) => Number.isInteger(number) && number >= 2)) return numbers;
    throw new Error(`?${name} takes whole numbers from 2 up, but it is "${text}".`);
  };
  const counts = read("agents", "1000,10000,100000");
  return {
    counts,
    battles: address.get("battles") === "none" ? [] : read("battles", counts.join()),
    frames: read("frames", "120")[0],
    rooms: read("rooms", "19")[0],
  };
}

async function runAsync(device: Device, plan: Plan): Promise<void> {
  runButton.disabled = copyButton.disabled = true;
  const measurements: Measurement[] = [];
  const battles: BattleResult[] = [];
  try {
    for await (const measurement of runBenchmark(device, plan, tell)) {
      if ("chase" in measurement) measurements.push(measurement);
      else battles.push(measurement);
      show(device, plan, tabulate(measurements, battles));
    }
    tell("Done.");
  } finally {
    runButton.disabled = false;
    copyButton.disabled = measurements.length === 0;
  }
}

function show(device: Device, plan: Plan, tables: Table[]): void {
  find("#tables").replaceChildren(...tables.map(toElement));
  find("details").hidden = false;
  markdown.value = [
    `Harmonav benchmark: ${plan.rooms ** 2} rooms, at 60 Hz.`,
    `WebGPU adapter: ${device.name}`,
    `Browser: ${navigator.userAgent}`,
    ...device.warnings,
    ...tables.flatMap(({ title, rows }) => [title, formatTable(rows)]),
  ].join("\n\n");
}

async function copyAsync(): Promise<void> {
  try {
    await navigator.clipboard.writeText(markdown.value);
    tell("Copied.");
  } catch {
    find<HTMLDetailsElement>("details").open = true;
    markdown.select();
    tell("The browser keeps its clipboard closed. Copy the selected text below.");
  }
}

function tell(text: string): void {
  progress.textContent = text;
  progress.className = "";
}

function complain(error: unknown): void {
  tell(`The benchmark stopped. ${error instanceof Error ? error.message : error}`);
  progress.className = "error";
  console.error(error);
}
