import type { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Reader } from "./reader.ts";

const counted = (count: number): string => count.toLocaleString("en-US");

export function tooManySwitches(switches: number, cycles: number, reader: Reader): InputError {
  const train = cycles > 1 ? `goes through ${counted(cycles)} cycles, with` : "has";
  return reader.error(
    `Up to the last time this drive ${train} ${counted(switches)} jumps and bends, and the limit is ${counted(LIMITS.switches)}. End the study sooner, or give the drive's mean for the early part.`,
  );
}
