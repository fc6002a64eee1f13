/** A cell with one redox couple at its near edge, as the families of steady, stepped and linear cases draw it. */
import { THERMAL_VOLTAGE } from "../../cases/maths/constants.ts";
import { type Bath, bathNumbers, bathOutputs, bathSpec, drawPlaces, only, speciesOf } from "./bath.ts";
import { type Couple, drawCouple, SOLID } from "./couple.ts";
import type { Draw } from "./draw.ts";
import type { Exact } from "./judge.ts";
import type { Transfer } from "./maths/laplace.ts";
import { resistanceOf } from "./maths/layer.ts";
import { currentsOf, densityOf, potentialOf, returnOf } from "./numbers.ts";
import { drawShape } from "./shapes.ts";
import { drawStirring, drawVessel } from "./stirring.ts";

export type Mechanism = "E" | "metal" | "salt" | "EC" | "catalytic" | "CE";

/** What lies opposite the electrode. With `flow`, it is an edge through which a flow brings the bulk. */
export type End = "edge" | "open" | "centre" | "flow";

export const drawMechanism = (draw: Draw): Mechanism =>
  draw.isSalt ? "salt" : draw.pick("E", "E", "E", "metal", "EC", "catalytic", "CE");

export interface RedoxCell {
  readonly bath: Bath;
  readonly couple: Couple;
  /** The places of O and R among the species. A solid has none. */
  readonly oxidized?: number;
  readonly reduced?: number;
  /** The time over which the run, or the spectrum, is drawn. */
  readonly span: number;
  /** The outputs of the bath for one mole a second of oxidation. */
  readonly transfer: Transfer;
  /** The current that transport typically allows. */
  readonly typical: number;
  /** The resistance of the solution and of any film, and the share of it that is the solution's. */
  readonly ohmic: number;
  readonly wetShare: number;
  /** A current has a steady state. */
  readonly supplied: boolean;
}

export function drawRedoxCell(
  draw: Draw,
  mechanism: Mechanism,
  transient: boolean,
  resistive: boolean,
  ends: readonly End[],
): RedoxCell {
  const end = draw.pick(...ends);
  const shape =
    end === "flow"
      ? drawVessel(draw)
      : drawShape(draw, { end, powers: end === "open" && (resistive || !transient) ? [2] : undefined });
  const names = {
    E: ["O", "R"],
    metal: ["O"],
    salt: ["R"],
    EC: ["R", "O"],
    catalytic: ["R", "O"],
    CE: ["A", "O", "R"],
  }[mechanism];
  const diffusivity = draw.decades(-12, -8);
  const flow = end === "flow" ? drawStirring(draw, shape, diffusivity) : undefined;
  // In a flow, species that turn into each other separate into modes only if they diffuse alike.
  const alike = flow && (mechanism === "catalytic" || mechanism === "CE");
  const diffusivities = names.map(() => (alike || draw.chance(0.3) ? diffusivity : diffusivity * draw.decades(-1, 1)));
  const layer = flow?.layer ?? shape.length;
  const time = layer ** 2 / diffusivity;
  const span = time * draw.group();
  const forward = draw.group() / (transient ? span : time);
  const backward = mechanism === "CE" ? forward * draw.group() : 0;
  const reaction = ["E", "metal", "salt"].includes(mechanism)
    ? undefined
    : { forward, backward, product: mechanism !== "EC" };
  const plenty = draw.decades(-6, 3);
  const product = draw.chance(0.5) ? 0 : plenty * draw.decades(-8, 2);
  const bulkOf: Record<string, number> = {
    O: plenty,
    R: mechanism === "salt" ? plenty : reaction && !backward ? 0 : product,
    A: (plenty * backward) / forward,
  };
  const holds = end === "flow" || (end === "edge" && draw.chance(transient ? 0.5 : 0.85));
  const reach = Math.min(
    Math.sqrt(diffusivity * (transient ? span : 1e3 * time)),
    flow ? layer : Number.POSITIVE_INFINITY,
  );
  const bath: Bath = {
    shape,
    names,
    bulks: names.map((name) => bulkOf[name]),
    medium: { metric: shape, near: shape.faces[0], far: shape.faces[1], diffusivities, reaction, flow },
    flow: flow?.spec,
    held: names.map(() => holds),
    ...drawPlaces(
      draw,
      shape,
      Math.min(reach / 30, reaction ? Math.sqrt(diffusivity / (forward + backward)) : reach),
      4 * reach,
    ),
  };
  const speed = diffusivity / Math.min(shape.length, reach);
  const couple = drawCouple(draw, speed, mechanism === "metal");
  const made: Record<string, number> = { O: 1, R: -1, A: 0 };
  const conditions = names.map((name, k) => ({ at: "near" as const, inflows: only(k), input: made[name] }));
  const typical = couple.charge * speed * plenty * shape.nearArea;
  return {
    bath,
    couple,
    oxidized: mechanism === "salt" ? undefined : names.indexOf("O"),
    reduced: mechanism === "metal" ? undefined : names.indexOf("R"),
    span,
    transfer: (s) => bathOutputs(bath, conditions, s),
    typical,
    ohmic: draw.isFilmed || (resistive && end !== "centre") ? (draw.decades(-7, 3) * THERMAL_VOLTAGE) / typical : 0,
    wetShare: !draw.isFilmed ? 1 : resistive && end !== "centre" ? draw.share() : 0,
    supplied: holds || (end === "open" && shape.power === 2),
  };
}

export function bulksOf({ bath, oxidized, reduced }: RedoxCell): [number, number] {
  return [oxidized === undefined ? SOLID : bath.bulks[oxidized], reduced === undefined ? SOLID : bath.bulks[reduced]];
}

/** The place in [O, R] of the form that a run takes, which is O unless that is a solid. */
export function reactantOf({ oxidized }: RedoxCell): 0 | 1 {
  return oxidized === undefined ? 1 : 0;
}

/** Of O and of R, what the outputs of the bath hold for the surface. */
export function surfaceOf<T>({ bath, oxidized, reduced }: RedoxCell, outputs: readonly T[], none: T): [T, T] {
  return [
    oxidized === undefined ? none : speciesOf(bath, outputs, oxidized).surface,
    reduced === undefined ? none : speciesOf(bath, outputs, reduced).surface,
  ];
}

/** `etas` holds E − φ less the formal potential. `floors` is for the outputs, and `least` for the current. */
export function redoxNumbers(
  cell: RedoxCell,
  outputs: readonly number[][],
  floors: readonly number[],
  currents: readonly number[],
  etas: readonly number[],
  least: number,
): Exact[] {
  const { bath, couple, ohmic, wetShare } = cell;
  const wet = ohmic * wetShare;
  const { shape, names, bulks, probes, places } = bath;
  const [near, far] = shape.faces;
  const drop = (r: number): number[] =>
    currents.map((current) => wet && (current * wet * resistanceOf(shape, r, far)) / resistanceOf(shape, near, far));
  const surface = drop(near);
  const jumps = couple.slowness === 0 && ohmic === 0;
  return [
    // Without an ohmic drop a couple may sit at 0 V, and still answers on the scale of RT/F.
    potentialOf(
      ["electrodes", "near", "potential"],
      etas.map((eta, k) => eta + surface[k] + currents[k] * (ohmic - wet)),
      couple.formal,
      wet ? 0 : 0.01 * THERMAL_VOLTAGE,
    ),
    potentialOf(
      false,
      currents.map(() => 0),
    ),
    potentialOf(false, surface),
    ...Object.keys(probes).map((name, j) => potentialOf(["probes", name, "potential"], drop(places[j]))),
    // Where the whole current is infinite on a switch, its anodic part is null too.
    ...currentsOf(["electrodes", "near"], currents, least).map((each, k) => ({ ...each, jumps: k > 0 })),
    ...(wet ? returnOf(!Number.isFinite(far), currents) : []),
    ...(probes.surface ? [densityOf("surface", currents, shape.nearArea, least)] : []),
    ...bathNumbers(bath, outputs, floors, false).map((each) => ({
      ...each,
      jumps: jumps && each.path?.[1] === "surface",
    })),
    ...names.flatMap((name, k) => {
      const path = ["electrodes", "near", "concentration", name];
      return name === "A"
        ? []
        : {
            path,
            scale: `concentration of ${name}`,
            values: speciesOf(bath, outputs, k).surface,
            datum: bulks[k],
            jumps,
          };
    }),
  ];
}

export function redoxSpec({ bath, couple, ohmic, wetShare }: RedoxCell, electrode: object) {
  const wet = ohmic * wetShare;
  const [near, far] = bath.shape.faces;
  return {
    ...bathSpec(bath),
    materials: wet ? { layer0: { conductivity: resistanceOf(bath.shape, near, far) / wet } } : undefined,
    electrodes: {
      near: { ...electrode, kinetics: couple.spec, film: (ohmic - wet) * bath.shape.nearArea || undefined },
      far: wet && Number.isFinite(far) ? { potential: 0 } : undefined,
    },
  };
}
