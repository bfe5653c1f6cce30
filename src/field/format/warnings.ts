import { NavWarning } from "../../mesh/navWarning.js";
import { damaged } from "./damage.js";

interface PlainWarning {
  kind: string;
  message: string;
  places: number[][];
}

export function plainWarnings(warnings: readonly NavWarning[]): PlainWarning[] {
  return warnings.map(({ kind, message, places }) => ({
    kind,
    message,
    places: places.map(({ x, y, z }) => [x, y, z]),
  }));
}

export function readWarnings(list: unknown): NavWarning[] {
  if (!Array.isArray(list) || !list.every(isWarning)) throw damaged("its warnings are not a list of warnings");
  return list.map(
    ({ kind, message, places }) =>
      new NavWarning(
        kind,
        message,
        places.map(([x, y, z]) => ({ x, y, z })),
      ),
  );
}

function isWarning(value: unknown): value is PlainWarning {
  const { kind, message, places } = (value ?? {}) as Record<string, unknown>;
  const isPlace = (place: unknown): boolean =>
    Array.isArray(place) && place.length === 3 && place.every(Number.isFinite);
  return typeof kind === "string" && typeof message === "string" && Array.isArray(places) && places.every(isPlace);
}
