import { describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";
import { readContainer } from "./container.js";
import { oldTagsOf } from "./oldLayout.js";
import { readOldVersion } from "./readOldVersion.js";
import { readVersion3 } from "./readVersion3.js";
import { type Saved, Tag } from "./saved.js";

/** A checksum only finds accidents, and the bake trusts its input, so all that a file holds is checked as well. */
export function readFile(bytes: Uint8Array | ArrayBuffer): Saved {
  const { version, sections } = readContainer(viewOf(bytes), (version) =>
    version < 3 ? oldTagsOf(version) : Object.values(Tag),
  );
  return version < 3 ? readOldVersion(sections) : readVersion3(sections);
}

/** Buffers from another frame or realm fail `instanceof`, so their tag is read instead. */
function viewOf(bytes: Uint8Array | ArrayBuffer): DataView {
  const isView = ArrayBuffer.isView(bytes);
  if (!isView && !Object.prototype.toString.call(bytes).endsWith("ArrayBuffer]")) {
    throw new NavError(
      `bytes must be a Uint8Array or an ArrayBuffer, but it is ${typeof bytes === "string" ? "a string" : describe(bytes)}. ` +
        "After a fetch, pass await response.arrayBuffer().",
    );
  }
  // A buffer that has been transferred is empty, and cannot be viewed.
  if (bytes.byteLength === 0) return new DataView(new ArrayBuffer(0));
  return isView ? new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength) : new DataView(bytes);
}
