import { writeFileSync } from "node:fs";
import { API_PAGE, apiPageAsync } from "./apiPage.js";

writeFileSync(API_PAGE, await apiPageAsync("dist"));
