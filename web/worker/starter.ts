import type { PictureInspection } from "../../api/image.ts";
import { type GeometryInspection, InputError, inspect } from "../../api/index.ts";
import { stemOf } from "../paths.ts";

const quoted = (name: string): string => JSON.stringify(name);

function imageCase(file: string, { colours, colourCount }: PictureInspection): string[] {
  const levels = colourCount > colours.length ? ["{ from: 0, to: 127 }", "{ from: 128, to: 255 }"] : undefined;
  const phases = levels ?? colours.map(({ colour }) => /^grey (\d+)$/.exec(colour)?.[1] ?? quoted(colour));
  return [
    "model: image",
    "",
    "geometry:",
    `  file: ${quoted(file)}`,
    "  pixel: 1 um # a guess: put in your own",
    "  phases:",
    ...phases.map((colour, k) => `    phase${k + 1}: ${colour}`),
    "",
    "materials: # guesses too; 0 is an insulator",
    "  phase1: { conductivity: kappa }",
    ...(phases.length > 1 ? ['  "*": { conductivity: 0 }'] : []),
  ];
}

/** Two electrodes, on the first two named edges or else on whatever lies within the outer thirds. */
function cellCase(file: string, { edges, bounds: [low, high], understood }: GeometryInspection): string[] {
  const names = Object.keys(edges);
  const [anode, cathode] = names.length > 1 ? names.map(quoted) : ["left", "right"];
  const point = (share: number, up: number): string => {
    const at = [low[0] + share * (high[0] - low[0]), low[1] + up * (high[1] - low[1])];
    return `[${at.map((metres) => Number(metres.toPrecision(4))).join(", ")}]`;
  };
  const select = [
    "  select: # names the edges that lie wholly inside a box",
    `    left: { box: [${point(-0.1, -0.5)}, ${point(1 / 3, 1.5)}] }`,
    `    right: { box: [${point(2 / 3, -0.5)}, ${point(1.1, 1.5)}] }`,
  ];
  return [
    "geometry:",
    `  file: ${quoted(file)}`,
    ...(understood ? [] : ["  unit: m # a mesh does not say: put in your own"]),
    ...(names.length > 1 ? [] : select),
    "",
    "materials:",
    '  "*": { conductivity: kappa }',
    "",
    "electrodes: # a guess: the drawing shows the names of all edges",
    `  ${anode}: { potential: 1 V }`,
    `  ${cathode}: { potential: 0 V }`,
  ];
}

export function starterFor(file: string, bytes: Uint8Array): string {
  const found = inspect(bytes, { file });
  if (found.kind !== "geometry" && found.kind !== "picture") {
    throw new InputError("This is no mesh, drawing or image.", [], { file });
  }
  const body = found.kind === "geometry" ? cellCase(file, found) : imageCase(file, found);
  return [`title: ${quoted(stemOf(file))}`, "", "parameters:", "  kappa: 1 S/m", "", ...body, ""].join("\n");
}
