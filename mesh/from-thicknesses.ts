import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { meshLayers } from "./from-layers.ts";
import type { Mesh } from "./mesh.ts";

export interface LayerOptions {
  /** Planar by default. In the others, x is the radius. */
  readonly coordinates?: "planar" | "cylindrical" | "spherical";
  /** The x of the first face. Default 0. */
  readonly radius?: number;
  /** The last layer goes on for ever beyond its thickness. */
  readonly open?: boolean;
}

function checkOptions({ coordinates = "planar", radius = 0, open, ...others }: LayerOptions): void {
  const [stray] = Object.keys(others);
  if (stray !== undefined)
    throw new InputError(`meshFromLayers has no option "${stray}". It takes coordinates, radius and open.`);
  if (!["planar", "cylindrical", "spherical"].includes(coordinates))
    throw new InputError(`The coordinates of layers are planar, cylindrical or spherical, and not "${coordinates}".`);
  if (!(Number.isFinite(radius) && radius >= 0))
    throw new InputError(`The radius is ${radius}. Give zero or a positive length in metres.`);
}

/** A mesh of one dimension. Its outer faces are `left` and `right`, and an inner one has a name such as `film/bath`. */
export function meshFromLayers(
  layers: readonly { readonly name: string; readonly thickness: number }[],
  options: LayerOptions = {},
): Mesh {
  checkOptions(options);
  const { coordinates = "planar", radius = 0, open = false } = options;
  if (!Array.isArray(layers) || layers.length === 0 || layers.length > LIMITS.layers)
    throw new InputError(`Give a list of 1 to ${LIMITS.layers} layers, such as [{ name: "bath", thickness: 1e-4 }].`);
  const faces = [radius];
  for (const [k, layer] of layers.entries()) {
    if (typeof layer?.name !== "string") throw new InputError("The layer has no name. Give it one.", ["layers", k]);
    if (!(Number.isFinite(layer.thickness) && layer.thickness > 0)) {
      throw new InputError(
        `The thickness is ${layer.thickness}. Give a positive length in metres. For an endless last layer, add the option open: true.`,
        ["layers", k],
      );
    }
    faces.push(faces[k] + layer.thickness);
  }
  const thin = layers.findIndex(({ thickness }) => LIMITS.layerContrast * thickness < faces[layers.length]);
  if (thin >= 0) {
    throw new InputError(
      `This layer is thinner than the limit, which is ${1 / LIMITS.layerContrast} of the whole. Check the units, or take it out.`,
      ["layers", thin],
    );
  }
  const shells = coordinates === "planar" ? undefined : coordinates;
  return meshLayers({ shells, names: layers.map(({ name }) => name), faces, open });
}
