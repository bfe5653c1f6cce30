import type { NavGeometry } from "../mesh/geometry.js";
import { NavError } from "../mesh/navError.js";
import { parseDecimal } from "./text.js";
import { triangulateFace } from "./triangulateFace.js";

/** Statements whose text is a name or a path, and so may end in a backslash that continues nothing. */
const NAMING = /^\s*(o|g|usemtl|mtllib)\s/;

/** Reads the faces of a Wavefront OBJ file. Materials, normals, colours, lines and points are passed over. */
export function readObj(text: string): NavGeometry {
  const positions: number[] = [];
  const faces: { line: number; corners: number[] }[] = [];
  for (const { line, words } of statementsOf(text)) {
    const [keyword, ...values] = words;
    const kind = keyword.toLowerCase();
    if (kind === "v") positions.push(...readVertex(values, line));
    else if (kind === "f") faces.push({ line, corners: readFace(values, positions.length / 3, line) });
    else if (kind === "surf") throw fault(line, "is a free-form surface. Export the model as polygons");
    else if (!/^[a-z]\w*$/.test(kind)) throw fault(line, `starts with ${quote(keyword)}, which is no OBJ statement`);
  }

  const indices: number[] = [];
  const count = positions.length / 3;
  for (const { line, corners } of faces) {
    const missing = corners.find((vertex) => vertex >= count);
    if (missing !== undefined) throw fault(line, `uses vertex ${missing + 1}, but there are only ${count}`);
    if (!triangulateFace(positions, corners, indices))
      throw fault(line, "is a face that crosses itself. Triangulate it before export");
  }
  return { positions, indices };
}

function* statementsOf(text: string): Generator<{ line: number; words: string[] }> {
  // DOS tools end a file with Ctrl-Z.
  const lines = text.replaceAll("\x1a", "").split(/\r\n|\r|\n/);
  for (let next = 0; next < lines.length;) {
    const line = next + 1;
    let statement = withoutComment(lines[next++]);
    while (statement.endsWith("\\") && !NAMING.test(statement)) {
      statement = `${statement.slice(0, -1)} ${withoutComment(lines[next++] ?? "")}`.trim();
    }
    if (statement) yield { line, words: statement.split(/\s+/) };
  }
}

/** Old Windows tools print NaN as 1.#QNAN, which must not pass for 1 and a comment. */
function withoutComment(line: string): string {
  return line.split(/#(?!QNAN|SNAN|IND|INF)|(?<!\.)#/, 1)[0].trim();
}

/** A weight or a colour may follow x, y and z. */
function readVertex(values: string[], line: number): number[] {
  const withComma = values.find((value) => value.includes(","));
  if (withComma) {
    throw fault(
      line,
      `has a comma in ${quote(withComma)}. OBJ needs decimal points: export it with English number formats`,
    );
  }
  if (values.length < 3)
    throw fault(line, `is a vertex with ${values.length} of its 3 coordinates. Is the file cut short`, "?");
  return values.slice(0, 3).map((value) => {
    const coordinate = parseDecimal(value);
    if (Number.isNaN(coordinate)) throw fault(line, `has the coordinate ${quote(value)}, which is not a finite number`);
    return coordinate;
  });
}

/** Vertices count from 1, or if negative back from the last one so far. */
function readFace(values: string[], vertexCount: number, line: number): number[] {
  if (values.length < 3) throw fault(line, `is a face with only ${values.length} corners. Is the file cut short`, "?");
  return values.map((value) => {
    const number = /^[+-]?\d+(\/|$)/.test(value) ? parseInt(value, 10) : 0;
    const vertex = number < 0 ? vertexCount + number : number - 1;
    if (vertex < 0) throw fault(line, `has the corner ${quote(value)}, which is no vertex. Vertices count from 1`);
    return vertex;
  });
}

function quote(word: string): string {
  return JSON.stringify(word.slice(0, 30));
}

function fault(line: number, text: string, stop = "."): NavError {
  return new NavError(`Line ${line} ${text}${stop}`);
}
