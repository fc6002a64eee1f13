import { strToU8, zipSync } from "fflate";
import type { Case, Result } from "../../api/index.ts";
import { figuresOf } from "../../report/figures/index.ts";
import type { Attachment, Download, Work } from "../protocol.ts";

export interface Solution {
  readonly work: Work;
  readonly spec: Case;
  readonly result: Result;
}

export function downloadOf(kind: Download, { result }: Solution, _: (file: Attachment) => Uint8Array): Blob {
  const json = JSON.stringify({ ...result, detail: undefined }, null, 2);
  if (kind === "json") return new Blob([json], { type: "application/json" });
  const files = figuresOf(result).map(({ name, svg }) => [`${name}.svg`, strToU8(svg)]);
  return new Blob([zipSync(Object.fromEntries([["result.json", strToU8(json)], ...files])).slice()]);
}
