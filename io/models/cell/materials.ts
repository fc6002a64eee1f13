import type { Mesh } from "../../../mesh/mesh.ts";
import type { Material } from "../../../physics/model.ts";
import { POSITIVE, type Reader } from "../../case/reader.ts";
import { named, object, optional } from "../../case/schema.ts";
import { type PropertySpec, property } from "../../case/values.ts";
import { KINDS } from "../../quantity/kinds.ts";
import { quote } from "../../suggest.ts";
import type { CellContext } from "./context.ts";
import { withLocals } from "./dependent.ts";
import { type PorousSpec, porousSchema, readPorous } from "./interfaces.ts";

export interface MaterialSpec {
  readonly conductivity: PropertySpec;
  /** Relative to the vacuum's. */
  readonly permittivity?: PropertySpec;
  /** Adds a conducting matrix. `conductivity` is then the effective one of the electrolyte in its pores. */
  readonly porous?: PorousSpec;
}

export const materialsSchema = named(
  object<MaterialSpec>(
    { conductivity: property, permittivity: optional(property), porous: optional(porousSchema) },
    "a material, such as { conductivity: 0.5 S/cm }",
  ),
  "a material for each region's name",
);

const OTHERS = "*";

function readMaterial(spec: MaterialSpec, reader: Reader, context: CellContext): Material {
  const { permittivity, porous } = spec;
  return {
    conductivity: withLocals(reader, context)
      .at("conductivity")
      .property(spec.conductivity, KINDS.conductivity, POSITIVE),
    ...(permittivity !== undefined && {
      permittivity: reader.at("permittivity").property(permittivity, KINDS.number, POSITIVE),
    }),
    ...(porous && { porous: readPorous(porous, reader.at("porous"), context) }),
  };
}

/** One material for each region of the mesh. */
export function readMaterials(
  specs: Readonly<Record<string, MaterialSpec>>,
  reader: Reader,
  mesh: Mesh,
  context: CellContext,
): Material[] {
  const regions = new Set(mesh.regionNames.flat());
  const materials = new Map<string, Material>();
  for (const [name, spec] of Object.entries(specs)) {
    if (name !== OTHERS && regions.size === 0) {
      throw reader.at(name).keyError(`There is no region ${quote(name)}: the geometry names none. Write "*" instead.`);
    }
    if (name !== OTHERS) reader.at(name).name(name, regions, "region");
    materials.set(name, readMaterial(spec, reader.at(name), context));
  }
  return mesh.regionNames.map((names) => {
    const [first = OTHERS, second] = names.filter((name) => materials.has(name));
    if (second !== undefined) {
      const message = `The regions ${quote(first)} and ${quote(second)} overlap, and both have a material. Keep one.`;
      throw reader.at(second).keyError(message);
    }
    const material = materials.get(first);
    if (material) return material;
    const region = names.length > 0 ? `The region ${quote(names[0])}` : "A region without a name";
    const entry = `${quote(names[0] ?? OTHERS)}: { conductivity: 0.5 S/cm }`;
    throw reader.error(`${region} has no material. Under "materials", add one such as ${entry}.`);
  });
}
