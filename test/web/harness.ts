import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { copyCommand, copyWorkbench } from "../built.ts";

function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** `CHROMIUM`, or the first browser of that family on the PATH. */
export const browserPath = process.env.CHROMIUM ?? findProgram("chromium", "chromium-browser", "google-chrome");
export const firefoxPath = process.env.FIREFOX ?? findProgram("firefox-esr", "firefox");

/** Whether the tests in a browser are skipped for want of it. With `CI` set they fail instead. */
export function lacks(name: string, path: string | undefined): boolean {
  if (path) return false;
  const reason = `no ${name} is on the PATH, and ${name.toUpperCase()} is not set.`;
  if (process.env.CI) throw new Error(`The browser tests cannot run: ${reason}`);
  console.warn(`The browser tests are skipped: ${reason}`);
  return true;
}

export function launch() {
  return chromium.launch({ executablePath: browserPath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Puts the command and the page in a folder of their own. */
export async function install() {
  const folder = mkdtempSync(join(tmpdir(), "galvafem-web-"));
  const program = join(folder, "bin", "galvafem.js");
  await copyCommand(join(folder, "bin"));
  await copyWorkbench(join(folder, "bin", "workbench"));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const servers: ReturnType<typeof spawn>[] = [];
  const runIn = (cwd: string, ...words: string[]) =>
    spawnSync(process.execPath, [program, ...words], { cwd, encoding: "utf8" });
  return {
    folder,
    runIn,
    run: (...words: string[]) => runIn(folder, ...words),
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
