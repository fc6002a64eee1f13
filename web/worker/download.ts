import { strToU8, zipSync } from "fflate";
import type { Case, Result } from "../../api/index.ts";
import type { OutputFile } from "../../report/files/file.ts";
import { reportFiles, reportHtml, withoutFields } from "../../report/files/index.ts";
import { namedFiles } from "../needs.ts";
import { baseName } from "../paths.ts";
import type { Download, Work } from "../protocol.ts";

export interface Solution {
  readonly work: Work;
  readonly spec: Case;
  readonly result: Result;
  readonly readFile: (path: string) => Uint8Array;
}

type Entry = readonly [name: string, bytes: Uint8Array];

export function zipOf(files: readonly OutputFile[], others: readonly Entry[] = []): Blob {
  const entries = files.map((file): Entry => [file.name, strToU8([...file.pieces()].join(""))]);
  return new Blob([zipSync(Object.fromEntries([...entries, ...others]))], { type: "application/zip" });
}

/** A path that would lead out of the archive keeps only its last part. */
function inCaseFolder(path: string): string {
  return `case/${/^[\\/]|:|(^|[\\/])\.\.[\\/]/.test(path) ? baseName(path) : path}`;
}

export function downloadOf(kind: Download, { work, spec, result, readFile }: Solution): Blob {
  const options = { title: spec.title ?? work.name, source: work.text };
  if (kind === "json") return new Blob([JSON.stringify(withoutFields(result), null, 2)], { type: "application/json" });
  if (kind === "report") return new Blob([reportHtml(result, options)], { type: "text/html" });
  const inputs = namedFiles(spec).map((path): Entry => [inCaseFolder(path), readFile(path)]);
  return zipOf(reportFiles(result, options), [[inCaseFolder(work.name), strToU8(work.text)], ...inputs]);
}
