import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const modules = fileURLToPath(new URL("../../node_modules", import.meta.url));
const source = join(modules, "@sparticuz/chromium");

export const hasBundledChromium = process.platform === "linux" && process.arch === "x64";

/**
 * Unpacks Chromium with its SwiftShader, libraries and fonts, once, and returns the folder.
 * The package's own unpacker writes into the shared temporary folder, and trusts a half-written file there.
 */
export function unpackChromium() {
  const { version } = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  const folder = join(modules, ".cache", `chromium-${version}`);
  if (existsSync(folder)) return folder;

  mkdirSync(dirname(folder), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  writeFileSync(join(draft, "chromium"), inflate("chromium.br"), { mode: 0o755 });
  for (const archive of ["swiftshader.tar.br", "al2023.tar.br", "fonts.tar.br"]) {
    execFileSync("tar", ["-xf", "-", "-C", draft], { input: inflate(archive) });
  }
  const fonts = `<dir>${folder}/fonts</dir><dir>/usr/share/fonts</dir><cachedir>${folder}/font-cache</cachedir>`;
  writeFileSync(join(draft, "fonts.conf"), `<fontconfig>${fonts}</fontconfig>`);
  try {
    renameSync(draft, folder);
  } catch (error) {
    // Another test run may have finished first.
    rmSync(draft, { recursive: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

function inflate(file: string) {
  return brotliDecompressSync(readFileSync(join(source, "bin", file)));
}
