import { type Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";

/** The attribute of GPUPicker, which only its own pass reads. */
export const PICKER_KIND = "instanceMeshID";

const ownBuffers = new WeakSet<VertexBuffer>();

/** What one drawn instance holds after its matrix: the word at which each part starts, or 0 if it is left out. */
export class Layout {
  readonly words: number = 16;
  /** The matrix of a frame ago, for motion blur. */
  readonly previous: number = 0;
  /** Four bytes. */
  readonly color: number = 0;
  /** The baked row, twice: Babylon's first and last frame of a clip. */
  readonly row: number = 0;

  constructor(hasPrevious: boolean, hasColor: boolean, hasRow: boolean) {
    if (hasPrevious) [this.previous, this.words] = [this.words, this.words + 16];
    if (hasColor) [this.color, this.words] = [this.words, this.words + 1];
    if (hasRow) [this.row, this.words] = [this.words, this.words + 2];
  }

  /** Makes a buffer with this layout the instances of a mesh. */
  bind(mesh: Mesh, buffer: Buffer): void {
    const add = (kind: string, word: number, size: number, type = VertexBuffer.FLOAT): void => {
      const attribute = new VertexBuffer(mesh.getEngine(), buffer, kind, {
        stride: 4 * this.words,
        offset: 4 * word,
        size,
        type,
        normalized: type !== VertexBuffer.FLOAT,
        instanced: true,
        useBytes: true,
      });
      ownBuffers.add(attribute);
      mesh.setVerticesBuffer(attribute);
    };
    unbind(mesh);
    // Without a buffer of this name, Babylon would put its own in the place of ours after each draw.
    if (this.previous) mesh.thinInstanceSetBuffer("previousMatrix", new Float32Array(16));
    for (let row = 0; row < 4; row++) {
      add(`world${row}`, 4 * row, 4);
      if (this.previous) add(`previousWorld${row}`, this.previous + 4 * row, 4);
    }
    if (this.color) add(VertexBuffer.ColorInstanceKind, this.color, 4, VertexBuffer.UNSIGNED_BYTE);
    if (this.row) add("bakedVertexAnimationSettingsInstanced", this.row, 2);
    // Outside this mode WebGPU replays recorded draws, which in Babylon 8 keep the old buffer.
    if (!mesh.getEngine().compatibilityMode) mesh.resetDrawCache();
  }
}

export function isBound(mesh: Mesh, buffer: Buffer): boolean {
  return mesh.getVertexBuffer("world0")?.getWrapperBuffer() === buffer;
}

export function unbind(mesh: Mesh): void {
  if (mesh.isDisposed()) return;
  mesh.thinInstanceSetBuffer("previousMatrix", null);
  for (const kind of mesh.getVerticesDataKinds()) {
    if (isOwn(kind, mesh.getVertexBuffer(kind)!)) mesh.removeVerticesData(kind);
  }
}

/** Whether the game has given the mesh an instance buffer, whose entries go by index. */
export function hasForeignBuffer(mesh: Mesh): boolean {
  const buffers = mesh.geometry?.getVertexBuffers();
  for (const kind in buffers) if (kind !== PICKER_KIND && isForeign(mesh, kind)) return true;
  return false;
}

export function isForeign(mesh: Mesh, kind: string): boolean {
  const buffer = mesh.getVertexBuffer(kind);
  return !!buffer?.getIsInstanced() && !isOwn(kind, buffer);
}

function isOwn(kind: string, buffer: VertexBuffer): boolean {
  return ownBuffers.has(buffer) || kind.startsWith("world") || kind.startsWith("previousWorld");
}
