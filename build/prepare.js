// npm prepares a package twice when it installs one from git, and again for each pack. Once is enough.
import { execSync } from "node:child_process";
import { isBuilt } from "./stamp.js";

if (!isBuilt()) execSync("npm run build", { stdio: "inherit" });
