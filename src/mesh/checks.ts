import type { Point } from "./geometry.js";
import { NavError } from "./navError.js";

/** Squares and cross products of numbers up to this size stay finite in a shader's float32. */
export const MAX_MAGNITUDE = 1e15;

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}

export function isCoordinate(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= MAX_MAGNITUDE;
}

export function checkPoint(name: string, point: unknown): asserts point is Point {
  if (typeof point !== "object" || point === null) {
    throw new NavError(`${name} must be a point { x, y, z }, but it is ${describe(point)}.`);
  }
  const { x, y, z } = point as Point;
  if (!isCoordinate(x) || !isCoordinate(y) || !isCoordinate(z)) {
    throw new NavError(
      `${name} must have finite x, y and z within ±1e15, but it is (${describe(x)}, ${describe(y)}, ${describe(z)}).`,
    );
  }
}

export function checkFinite(name: string, value: unknown): asserts value is number {
  if (!isCoordinate(value))
    throw new NavError(`${name} must be a finite number within ±1e15, but it is ${describe(value)}.`);
}

export function checkNotNegative(name: string, value: unknown): asserts value is number {
  if (!isCoordinate(value) || value < 0) {
    throw new NavError(`${name} must be a finite number from 0 to 1e15, but it is ${describe(value)}.`);
  }
}

export function checkPositive(name: string, value: unknown): asserts value is number {
  if (!isCoordinate(value) || value <= 0) {
    throw new NavError(`${name} must be a finite number above 0, up to 1e15, but it is ${describe(value)}.`);
  }
}

export function checkBoolean(name: string, value: unknown): asserts value is boolean {
  if (typeof value !== "boolean") throw new NavError(`${name} must be true or false, but it is ${describe(value)}.`);
}

export function checkString(name: string, value: unknown): asserts value is string {
  if (typeof value !== "string") throw new NavError(`${name} must be a string, but it is ${describe(value)}.`);
}

export function checkOptions(name: string, value: unknown): asserts value is object {
  if (typeof value !== "object" || value === null) {
    throw new NavError(`${name} must be an object, but it is ${describe(value)}.`);
  }
}
