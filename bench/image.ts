/**
 * Times the effective conductivity of n × n PNG images, from the file's bytes to the result, each in a process of its own.
 *
 *   npm run bench -- image [n = 1000]
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { encode } from "../test/io/image/encode.ts";
import { grains } from "../test/physics/image/pictures.ts";

const n = Number(process.argv[2] ?? 1000);
const IMAGES = [
  { name: "insulating grains", solid: 0, covered: grains(n, 12, 0.4) },
  { name: "grains, contrast 10", solid: 10, covered: grains(n, 12, 0.4) },
  { name: "grains, contrast 1e6", solid: 1e6, covered: grains(n, 12, 0.4) },
];
/** Loaded before the built command, to report what its process took. */
const REPORT = `data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.resourceUsage())))`;

const folder = mkdtempSync(join(tmpdir(), "galvafem-"));
try {
  const rows = IMAGES.map(({ name, solid, covered }) => {
    writeFileSync(
      join(folder, "a.png"),
      encode({ width: n, height: n, samples: (i, j) => [255 * covered[i + n * j]] }),
    );
    const geometry = { file: "a.png", pixel: "0.1 um", phases: { pore: 0, solid: 255 } };
    const materials = { pore: { conductivity: 1 }, solid: { conductivity: solid } };
    writeFileSync(join(folder, "a.json"), JSON.stringify({ model: "image", geometry, materials }));
    const command = ["--import", REPORT, "dist/galvafem.js", "run", join(folder, "a.json"), "--json"];
    const started = performance.now();
    const lines = execFileSync(process.execPath, command, { encoding: "utf8", stdio: "pipe" }).trim().split("\n");
    const seconds = Number(((performance.now() - started) / 1000).toFixed(2));
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(lines.pop() ?? "");
    const [processor, megabytes] = [Math.round((userCPUTime + systemCPUTime) / 1e4) / 100, Math.round(maxRSS / 1024)];
    const { unknowns, effectiveConductivity, errorEstimate } = JSON.parse(lines.join("\n"));
    return { name, unknowns, seconds, processor, megabytes, effectiveConductivity, errorEstimate };
  });
  console.table(rows);
} finally {
  rmSync(folder, { recursive: true });
}
