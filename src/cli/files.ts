import { randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { NavError } from "../mesh/navError.js";
import { UsageError } from "./arguments.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

export function readWhole(path: string): Uint8Array {
  return attempt(`read ${path}`, () => readFileSync(path));
}

/** Runs before the bake, so that a mistyped path costs no wait. */
export function checkOutput(output: string, inputs: readonly string[]): void {
  if (/\.(glb|gltf|obj)$/i.test(output)) {
    throw new UsageError(`-o ${output} would put a field in place of a model. Name it such as level.field.`);
  }
  const sources = inputs.map((input) => attempt(`read ${input}`, () => statSync(input, { bigint: true })));
  const existing = attempt(`write ${output}`, () => statSync(output, { bigint: true, throwIfNoEntry: false }));
  if (sources.some(({ ino, dev }) => existing?.ino === ino && existing.dev === dev)) {
    throw new UsageError(`-o ${output} is an input file. Give the field another name.`);
  }
  if (existing && !existing.isFile())
    throw new NavError(`Cannot write ${output}: it is a folder or a device. Name a file.`);
  attempt(`write ${output}`, () => accessSync(dirname(output), constants.W_OK));
}

/** Writes beside the file and then renames, so that the file is either as it was or complete. */
export function writeWhole(path: string, bytes: Uint8Array): void {
  attempt(`write ${path}`, () => {
    const target = existsSync(path) ? realpathSync(path) : path;
    const draft = join(dirname(target), `.harmonav-${randomUUID()}.tmp`);
    try {
      writeFileSync(draft, bytes, { flag: "wx", flush: true });
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

function attempt<Result>(deed: string, act: () => Result): Result {
  try {
    return act();
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new NavError(`Cannot ${deed}: ${REASONS[code] ?? message}.`, { cause });
  }
}
