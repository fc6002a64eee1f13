import { existsSync, readFileSync } from "node:fs";

const FILE = new URL("../../../shared/physics/disk-electrode.json", import.meta.url);

/** The disk's reference values, which are not part of the repository. */
export const disk = existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")) : undefined;
if (!disk) console.warn("Skipping the disk's reference values: ../shared/physics/disk-electrode.json is absent.");
