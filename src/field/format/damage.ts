import { NavError } from "../../mesh/navError.js";

const OPENING = "The field file is damaged: ";
const ADVICE = " Copy it again as a binary file, or bake it again.";

export function damaged(fault: string): NavError {
  return new NavError(`${OPENING}${fault}.${ADVICE}`);
}

/** An error's message as a fault for `damaged`. */
export function faultOf({ message }: NavError): string {
  return message.replace(OPENING, "").replace(ADVICE, "").replace(/\.$/, "");
}

/** Throws unless a rule holds of a record. The text is joined only then, so loops may call this freely. */
export function demand(holds: boolean, record: string, index: number, fault: string): void {
  if (!holds) throw damaged(`${record} ${index} ${fault}`);
}

/** From `low` up to but not including `high`. NaN is in no range. */
export function isIn(value: number, low: number, high: number): boolean {
  return value >= low && value < high;
}
