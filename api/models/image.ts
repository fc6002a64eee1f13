import { type ImageCase, resolveImage } from "../../io/models/image.ts";
import { describeImage, type ImageResult, solveImage } from "../../physics/image/index.ts";
import type { ImageInspection } from "../../report/models/image.ts";
import type { Model } from "./model.ts";

export const imageModel: Model<ImageCase, ImageResult, ImageInspection> = {
  solve: (spec, options) => solveImage(resolveImage(spec, options), options.onProgress).result,
  inspect: (spec, options) => ({
    format: 1,
    kind: "image",
    ...describeImage(resolveImage(spec, options)).summary,
    warnings: [],
  }),
  experiments: {},
};
