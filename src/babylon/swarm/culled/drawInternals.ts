import type { IDrawContext } from "@babylonjs/core/Engines/IDrawContext.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";

// The two private members of Babylon that culling needs. They are apart from the rest to be loaded on demand.

/**
 * Has `hook` decide whether each submesh is drawn, in any pass, and with how many instances. The public
 * `onBeforeDrawObservable` can neither skip a draw nor follow one, and on WebGL comes too late to write a buffer.
 */
export function hookDraws(mesh: Mesh, hook: (draw: (count: number) => void) => void): void {
  const drawUnhooked = mesh._processRendering;
  mesh._processRendering = (...values) => {
    const { forcedInstanceCount } = mesh;
    hook((count) => {
      mesh.forcedInstanceCount = count;
      drawUnhooked.apply(mesh, values);
    });
    mesh.forcedInstanceCount = forcedInstanceCount;
    return mesh;
  };
}

export function unhookDraws(mesh: Mesh): void {
  Reflect.deleteProperty(mesh, "_processRendering");
}

/** The public `SubMesh.setIndirectDrawBuffer` is newer than Babylon 8.20, and must know each render pass beforehand. */
export function drawContextOf(engine: AbstractEngine): IDrawContext {
  return engine._currentDrawContext;
}
