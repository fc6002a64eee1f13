import { type Case, fit as fitCase, Memory, parseCase, type Result, readMeasurement, solve } from "../../api/index.ts";
import { formatQuantity } from "../../base/format.ts";
import { describeMeasurement } from "../../cli/measurement.ts";
import { caseJsonSchema } from "../../io/index.ts";
import { type Figure, figuresOf } from "../../report/figures/index.ts";
import { fitFigures } from "../../report/fit/figures.ts";
import { summariseFit } from "../../report/fit/summary.ts";
import { summarise } from "../../report/summary.ts";
import { paragraphs } from "../../report/table.ts";
import { needsOf } from "../needs.ts";
import { findFile } from "../paths.ts";
import type { Attachment, Data, Picture, Tasks, Work } from "../protocol.ts";
import { blocksOf } from "./blocks.ts";
import { downloadOf } from "./download.ts";
import { measuredFigures } from "./measured.ts";
import { outlineOf } from "./outline.ts";
import { starterFor } from "./starter.ts";

export interface Surroundings {
  bytesOf(file: Attachment): Uint8Array;
  progress(message: string): void;
}

const THUMBNAIL_TOLERANCE = 1e-2;

const pictureOf = ({ valueAt: _, ...picture }: Figure): Picture => picture;

export function createTasks({ bytesOf, progress }: Surroundings): Tasks {
  const memory = new Memory();
  let drawn: readonly Figure[] = [];
  let last: { work: Work; spec: Case; result: Result } | undefined;

  const draw = (figures: readonly Figure[]): Picture[] => {
    drawn = figures;
    return figures.map(pictureOf);
  };
  const readerOf = (work: Work) => (path: string) => {
    const file = findFile(work.files, path);
    if (file) return bytesOf(file);
    throw new Error("the workbench does not have it. Drop it on the page, or use Open");
  };
  const read = ({ file, options }: Data) => readMeasurement(bytesOf(file), { ...options, file: file.name });

  return {
    schema: caseJsonSchema,
    needs: needsOf,
    starter: (file) => starterFor(file.name, bytesOf(file)),
    valueAt: (picture, x, y) => drawn.find(({ name }) => name === picture)?.valueAt(x, y) ?? null,
    outline(work) {
      const { figure, ...outline } = outlineOf(work.text, { readFile: readerOf(work) });
      return { ...outline, picture: figure && draw([figure])[0] };
    },
    solve(work) {
      const spec = parseCase(work.text);
      const result: Result = solve(spec, {
        readFile: readerOf(work),
        detail: true,
        memory,
        onProgress({ pass, unknowns, errorEstimate }) {
          const reached = errorEstimate === undefined ? "" : `, error ≈ ${errorEstimate.toExponential(1)}`;
          progress(`pass ${pass}, ${unknowns} unknowns${reached}`);
        },
      });
      last = { work, spec, result };
      const { warnings, unknowns, errorEstimate } = result;
      const pictures = draw(figuresOf(result).filter(({ name }) => name !== "geometry"));
      // The last block gives the error estimate, which the page has in its status line.
      return { pictures, blocks: blocksOf(summarise(result)).slice(0, -1), warnings, unknowns, errorEstimate };
    },
    download(kind) {
      if (!last) throw new Error("there is no result to download");
      return downloadOf(kind, last, bytesOf);
    },
    thumbnail(text) {
      const [first] = figuresOf(solve(parseCase(text), { detail: true, tolerance: THUMBNAIL_TOLERANCE }));
      return first && pictureOf(first);
    },
    measurement(data) {
      const measurement = read(data);
      const blocks = blocksOf(paragraphs(describeMeasurement({ format: 1, kind: "measurement", ...measurement })));
      return { pictures: draw(measuredFigures(measurement)), blocks, warnings: measurement.warnings };
    },
    fit(work, data, options) {
      const result = fitCase(parseCase(work.text), read(data), {
        ...options,
        readFile: readerOf(work),
        onProgress({ solves, parameters }) {
          const values = Object.entries(parameters).map(([name, value]) => `${name} ${formatQuantity(value, "", 3)}`);
          progress(`solve ${solves + 1}, at ${values.join(", ")} (SI)`);
        },
      });
      const { warnings } = result;
      return { result, warnings, pictures: draw(fitFigures(result)), blocks: blocksOf(summariseFit(result)) };
    },
  };
}
