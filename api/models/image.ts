import { type ImageCase, imageOutputs, resolveImage } from "../../io/models/image.ts";
import { describeImage, type ImageResult, solveImage } from "../../physics/image/index.ts";
import { solveWithOutputs } from "../../physics/outputs/final.ts";
import type { ImageInspection } from "../../report/models/image.ts";
import { inspectOutputs } from "./common.ts";
import type { Model } from "./model.ts";

export const imageModel: Model<ImageCase, ImageResult, ImageInspection> = {
  solve(spec, options) {
    const image = resolveImage(spec, options);
    const solveTo = (tolerance?: number): ImageResult => solveImage({ ...image, tolerance }, options.onProgress).result;
    return solveWithOutputs(imageOutputs(spec, image, options), image.tolerance, solveTo);
  },
  inspect(spec, options) {
    const image = resolveImage(spec, options);
    const outputs = inspectOutputs(imageOutputs(spec, image, options));
    return { format: 1, kind: "image", ...describeImage(image).summary, ...outputs, warnings: [] };
  },
  experiments: {},
};
