/** The tests' own builds, so that a stale or missing dist/ does not matter. Each worker makes each build once. */
import { cpSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { build, type Options } from "tsup";
import { inject } from "vitest";
import { command, workbench } from "../tsup.config.ts";

declare module "vitest" {
  interface ProvidedContext {
    scratch: string;
  }
}

const builds = new Map<Options, Promise<string>>();

async function copyBuild(options: Options, folder: string): Promise<void> {
  let built = builds.get(options);
  if (!built) {
    const outDir = mkdtempSync(join(inject("scratch"), "build-"));
    built = build({ ...options, outDir, config: false, silent: true }).then(() => outDir);
    builds.set(options, built);
  }
  cpSync(await built, folder, { recursive: true });
}

export const copyCommand = (folder: string) => copyBuild(command, folder);
export const copyWorkbench = (folder: string) => copyBuild(workbench, folder);
