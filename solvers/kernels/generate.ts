/** After a change to `source.ts`, run `npx vitest run test/solvers/kernels --update` to write `binary.ts` anew. */
import loadWabt from "wabt";
import { KERNEL_SOURCE } from "./source.ts";

/** Assembles the kernels and returns the text of `binary.ts`. */
export async function generateBinaryModule(): Promise<string> {
  const parsed = (await loadWabt()).parseWat("kernels.wat", KERNEL_SOURCE, { simd: true });
  parsed.validate();
  const base64 = btoa(String.fromCharCode(...parsed.toBinary({}).buffer));
  parsed.destroy();
  return [
    "// Generated from source.ts by `npx vitest run test/solvers/kernels --update`. Do not edit.",
    "export const KERNEL_BASE64: string = `",
    ...(base64.match(/.{1,116}/g) ?? []),
    "`;",
    "",
  ].join("\n");
}
