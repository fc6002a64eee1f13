import { register } from "node:module";

// The build embeds case files as text. This does the same for modules that are imported after it has run.
const HOOK = `
import { readFileSync } from "node:fs";
export function load(url, context, next) {
  if (!url.endsWith(".yaml")) return next(url, context);
  const source = "export default " + JSON.stringify(readFileSync(new URL(url), "utf8"));
  return { format: "module", source, shortCircuit: true };
}`;

register(`data:text/javascript,${encodeURIComponent(HOOK)}`);
