import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runCommand } from "../../src/cli/runCommand.js";

export const folder = mkdtempSync(join(tmpdir(), "harmonav-cli-"));
// Test files share this module, and the folder goes when their process does.
process.once("exit", () => rmSync(folder, { recursive: true, force: true }));

export function file(name: string, content?: string | Uint8Array) {
  if (content !== undefined) writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export async function harmonav(...args: string[]) {
  const result = { out: "", errors: "" };
  const terminal = { log: (text) => (result.out += `${text}\n`), error: (text) => (result.errors += `${text}\n`) };
  const code = await runCommand(args, "1.2.3", terminal);
  return { code, ...result };
}
