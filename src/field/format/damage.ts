import { describe } from "../../mesh/checks.js";
import { NavError } from "../../mesh/navError.js";

const OPENING = "The field file is damaged: ";
const ADVICE = " Copy it again as a binary file, or bake it again.";

export function damaged(fault: string): NavError {
  return new NavError(`${OPENING}${fault}.${ADVICE}`);
}

/** Runs checks that do not know of the file, and tells where in it their fault is. */
export function within<Result>(part: string, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof NavError)) throw error;
    throw damaged(`in ${part}, ${error.message.replace(OPENING, "").replace(ADVICE, "").replace(/\.$/, "")}`);
  }
}

/** Throws unless a rule holds of a record. The text is joined only then, so loops may call this freely. */
export function demand(holds: boolean, record: string, index: number, fault: string): void {
  if (!holds) throw damaged(`${record} ${index} ${fault}`);
}

/** From `low` up to but not including `high`. NaN is in no range. */
export function isIn(value: number, low: number, high: number): boolean {
  return value >= low && value < high;
}

export function checkInteger(name: string, value: unknown, least: number, most: number): asserts value is number {
  if (Number.isInteger(value) && isIn(value as number, least, most + 1)) return;
  throw damaged(`${name} must be an integer from ${least} to ${most}, but it is ${describe(value)}`);
}
