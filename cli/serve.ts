import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { describeError, InputError, STANDARD_INPUT } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { decodeText } from "../io/formats/encoding.ts";
import { readBytes, readInput } from "../node/files.ts";
import { needsOf } from "../web/needs.ts";
import type { Served } from "../web/protocol.ts";
import type { JsonOption } from "./options.ts";
import { printMessage, printResult } from "./output.ts";

const LOOPBACK = "127.0.0.1";
/** The browser keeps drafts by address, and shared links name it, so the port is the same each time if it can be. */
const USUAL_PORT = 8417;

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

interface Response {
  readonly status: number;
  readonly type: string;
  readonly body: Uint8Array | string;
}

const refusal = (status: number, body: string): Response => ({ status, type: "text/plain; charset=utf-8", body });

/** The bundler puts this module beside the workbench's folder, or one folder down. */
function findWorkbench(): string {
  const folders = ["./workbench", "../workbench"].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  const folder = folders.find((each) => existsSync(join(each, "index.html")));
  if (folder) return folder;
  throw new InputError('This copy of galvafem has no workbench. Build it with "npm run build".');
}

/** Read anew for each request, so that a reload shows what is on the disk. A case with a mistake opens too. */
function readCase(file: string): Served {
  const { text } = decodeText(readInput(file, LIMITS.caseBytes));
  if (text.includes("\0")) throw new InputError("This is not a text file. Name a YAML or JSON case.", [], { file });
  return { name: file === STANDARD_INPUT ? "case.yaml" : basename(file), text, files: needsOf(text) };
}

/** A case's files go by number, so no part of an address ever reaches the file system. */
function caseResponse(path: string, file: string): Response | undefined {
  if (path === "/case.json") return { status: 200, type: TYPES[".json"], body: JSON.stringify(readCase(file)) };
  const index = /^\/case\/(\d+)$/.exec(path)?.[1];
  const name = index && readCase(file).files.at(Number(index));
  if (!name) return undefined;
  const body = readBytes(resolve(dirname(file), name), LIMITS.dataBytes);
  return { status: 200, type: "application/octet-stream", body };
}

function respond(request: IncomingMessage, assets: ReadonlyMap<string, Response>, file?: string): Response {
  // Another site can point a name of its own at this address, but cannot choose the Host that the browser sends.
  const host = /^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? "");
  if (!host) return refusal(403, `Open the workbench as ${LOOPBACK} or localhost.`);
  if (request.method !== "GET" && request.method !== "HEAD") return refusal(405, "The workbench only serves files.");
  const [path] = (request.url ?? "").split("?");
  try {
    const found = (file && caseResponse(path, file)) || assets.get(path === "/" ? "/index.html" : path);
    return found ?? refusal(404, "There is nothing here.");
  } catch (error) {
    return refusal(500, describeError(error));
  }
}

function workbenchServer(folder: string, file: string | undefined): Server {
  const assets = new Map<string, Response>();
  for (const name of readdirSync(folder)) {
    const type = TYPES[extname(name)];
    if (type) assets.set(`/${name}`, { status: 200, type, body: readFileSync(join(folder, name)) });
  }
  // The page states its policy for any host. As a header it binds the worker too.
  const policy = /"(default-src [^"]*)"/.exec(String(assets.get("/index.html")?.body))?.[1];
  return createServer((request, response) => {
    const { status, type, body } = respond(request, assets, file);
    response.writeHead(status, {
      "Content-Type": type,
      "Content-Length": Buffer.byteLength(body),
      "Content-Security-Policy": `${policy}; frame-ancestors 'none'`,
      "Cross-Origin-Resource-Policy": "same-origin",
      "X-Content-Type-Options": "nosniff",
      "Cache-Control": "no-store",
    });
    response.end(body);
  });
}

async function listen(server: Server, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, LOOPBACK), "listening");
  } catch (error) {
    if (port === undefined) return listen(server, 0);
    const cause = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "is in use" : "cannot be used";
    throw new InputError(`Port ${port} ${cause}. Give another with --port, or 0 for any that is free.`);
  }
}

function openBrowser(url: string): void {
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };
  spawn(openers[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => printMessage("No browser could be started. Open the address in one."))
    .unref();
}

export async function serveCommand(
  file: string | undefined,
  options: JsonOption & { readonly port?: string; readonly open: boolean },
): Promise<void> {
  const { port } = options;
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 2 ** 16)) {
    throw new InputError("--port takes a whole number from 0 to 65535.");
  }
  if (file !== undefined) readCase(file);
  const folder = findWorkbench();
  const server = workbenchServer(folder, file);
  await listen(server, port === undefined ? undefined : Number(port));
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  printResult({ format: 1, url, folder }, options, () => `The workbench is at ${url}\nPress Ctrl+C to stop.`);
  if (options.open && !options.json && process.stdout.isTTY) openBrowser(url);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => server.close().closeAllConnections());
}
