import type { Body } from "cannon-es";
import { checkPoint, describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";

/** A `PhysicsImpostor` of `CannonJSPlugin`, described by shape so that these types need no Babylon. */
export interface BodyImpostor {
  readonly physicsBody: unknown;
  readonly isDisposed: boolean;
  registerBeforePhysicsStep(callback: () => void): void;
  unregisterBeforePhysicsStep(callback: () => void): void;
}

/** @internal `Body.DYNAMIC`. Importing it would load cannon-es, perhaps beside the game's own copy. */
export const DYNAMIC = 1;

/** @internal */
export function isImpostor(given: Body | BodyImpostor): given is BodyImpostor {
  return typeof (given as BodyImpostor | null)?.registerBeforePhysicsStep === "function";
}

/** @internal */
export function bodyOf(given: Body | BodyImpostor): Body {
  if (isImpostor(given) && given.isDisposed) throw new NavError("The impostor has been disposed of.");
  const body = (isImpostor(given) ? given.physicsBody : given) as Body | null;
  if (typeof body?.updateMassProperties !== "function") {
    throw new NavError(
      isImpostor(given)
        ? "The impostor has no cannon-es body. Use CannonJSPlugin, and a shape that it has: a capsule is not one."
        : `A BodyDriver needs a cannon-es Body or a PhysicsImpostor, but it got ${describe(given)}.`,
    );
  }
  if (!body.world) throw new NavError("The body is in no world. Call world.addBody(body) before driving it.");
  if (body.type !== DYNAMIC || !(body.mass > 0)) {
    throw new NavError("A driven body must be dynamic. Make it with a mass above 0.");
  }
  checkPoint("The body's position", body.position);
  return body;
}
