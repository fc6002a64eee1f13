import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { build } from "tsup";
import { command, workbench } from "../../tsup.config.ts";

/** `CHROMIUM`, or the first browser of that family on the PATH. */
export const browserPath: string | undefined =
  process.env.CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find((path) => existsSync(path));

export function launch() {
  return chromium.launch({ executablePath: browserPath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Builds the command and the page in a folder of their own, so that a stale or missing dist/ does not matter. */
export async function install() {
  const folder = mkdtempSync(join(tmpdir(), "galvafem-web-"));
  const program = join(folder, "bin", "galvafem.js");
  const quiet = { config: false, silent: true };
  await build({ ...command, ...quiet, outDir: join(folder, "bin") });
  await build({ ...workbench, ...quiet, outDir: join(folder, "bin", "workbench") });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const servers: ReturnType<typeof spawn>[] = [];
  return {
    folder,
    run: (...words: string[]) => spawnSync(process.execPath, [program, ...words], { cwd: folder, encoding: "utf8" }),
    /** Starts `galvafem serve` on a free port, and gives its address. */
    async serve(...words: string[]): Promise<string> {
      const server = spawn(process.execPath, [program, "serve", ...words, "--port", "0", "--json"], {
        cwd: folder,
        stdio: ["ignore", "pipe", "inherit"],
      });
      servers.push(server);
      const [output] = await once(server.stdout, "data");
      return JSON.parse(String(output)).url;
    },
    remove(): void {
      for (const server of servers) server.kill();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
