import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the tests a folder that outlives each file of them, and removes it at the end. */
export default function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "galvafem-tests-"));
  provide("scratch", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
