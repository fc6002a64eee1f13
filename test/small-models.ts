import { onTestFinished } from "vitest";
import { LEAST_ENTRIES } from "../studies/tuning.ts";

/** Lets one test take reduced models on meshes that are too small for them to pay, so that it stays quick. */
export function allowSmallModels(): void {
  const usual = { ...LEAST_ENTRIES };
  Object.assign(LEAST_ENTRIES, { accurate: 100_000, rough: 300_000 });
  onTestFinished(() => void Object.assign(LEAST_ENTRIES, usual));
}
