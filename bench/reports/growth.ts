import { bakeField } from "harmonav/core";
import { millisecondsOf } from "../statistics.js";
import type { Report } from "./report.js";

export const growth: Report = {
  title: "How a bake grows: generated levels, each ten times the size of the last, with default options",
  levels: ["rooms36", "rooms361", "rooms3600"],
  async measure({ navMesh }) {
    const triangles = navMesh.indices.length / 3;
    let bytes = 0;
    const time = await millisecondsOf(() => (bytes = bakeField(navMesh).byteLength));
    return [
      {
        triangles: String(triangles),
        "bake, ms": time.toFixed(0),
        "µs a triangle": ((1000 * time) / triangles).toFixed(0),
        MB: (bytes / 1e6).toFixed(1),
        "bytes a triangle": (bytes / triangles).toFixed(0),
      },
    ];
  },
};
