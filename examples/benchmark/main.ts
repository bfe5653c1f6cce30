import { formatTable } from "../../bench/table.js";
import { type Device, openDeviceAsync } from "./device.js";
import { type Measurement, type Plan, runBenchmark } from "./runBenchmark.js";
import { tabulate, toElement } from "./tables.js";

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

/** From the page's address, such as `?agents=500,5000&frames=60&rooms=6`. */
function readPlan(): Plan {
  const read = (name: string, fallback: string): number[] => {
    const text = new URLSearchParams(location.search).get(name) ?? fallback;
    const numbers = text.split(",").map(Number);
    if (numbers.every((number) => Number.isInteger(number) && number >= 2)) return numbers;
    throw new Error(`?${name} takes whole numbers from 2 up, but it is "${text}".`);
  };
  return {
    counts: read("agents", "1000,10000,100000"),
    frames: read("frames", "120")[0],
    rooms: read("rooms", "19")[0],
  };
}

async function runAsync(device: Device, plan: Plan): Promise<void> {
  runButton.disabled = copyButton.disabled = true;
  const measurements: Measurement[] = [];
  try {
    for await (const measurement of runBenchmark(device, plan, tell)) {
      measurements.push(measurement);
      show(device, plan, measurements);
    }
    tell("Done.");
  } finally {
    runButton.disabled = false;
    copyButton.disabled = measurements.length === 0;
  }
}

function show(device: Device, plan: Plan, measurements: Measurement[]): void {
  const tables = tabulate(measurements);
  find("#tables").replaceChildren(...tables.map(toElement));
  find("details").hidden = false;
  markdown.value = [
    `Harmonav benchmark: each agent chases another through ${plan.rooms ** 2} rooms, at 60 Hz.`,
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
