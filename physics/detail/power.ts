import type { Quantity } from "../../forms/quantities.ts";
import { valueAt } from "../../forms/terms.ts";
import type { Snapshot } from "../../studies/equations.ts";
import type { CellEquations } from "../cell/equations.ts";
import { holdsAtSwitch } from "../film/surfaces.ts";
import type { Exchange } from "../kinetics/exchange.ts";
import type { Face } from "../kinetics/face.ts";
import { kineticsOf } from "../kinetics/index.ts";
import { Coupling, type StateVariables } from "../local/coupling.ts";
import { boundTo } from "../local/model.ts";
import type { Reaction } from "../model.ts";
import { porousOf } from "../porous/index.ts";
import { stateOf } from "../species/solutes.ts";
import { combined } from "./surface.ts";
import type { Engineering } from "./types.ts";

/** A current below this share of what the reactions carry is rounding, and no cell voltage belongs to it. */
const LEAST_CURRENT = 1e-8;

/** What a surface takes, in W: ∫ (E − φ) i dA, and the part of that which is ∫ E_eq i dA. */
interface Power {
  readonly whole: number;
  readonly reversible: number;
}

type Total = (quantity: Quantity) => number;

function exchangePower(exchange: Exchange, total: Total, state: StateVariables): Power {
  const { over, surface } = exchange;
  const reversibleOf = (law: Reaction): number => {
    const coupling = new Coupling(state);
    const equilibrium = boundTo(coupling, law.equilibrium);
    return total(
      coupling.integral(
        combined(
          [typeof equilibrium === "number" ? exchange.partial(over, [law]) : exchange.spread(over, [law])],
          ([i], at) => i * valueAt(equilibrium, at.x, at.y),
        ),
      ),
    );
  };
  const whole = total(combined([exchange.current(over), exchange.wholeDrop(over)], ([i, drop]) => i * drop));
  return { whole, reversible: sumOf(surface.reactions, reversibleOf) };
}

function facePower(face: Face, total: Total, state: StateVariables): Power {
  if (face.exchange) return exchangePower(face.exchange, total, state);
  const { equilibrium = 0 } = face.electrode;
  const reversible =
    typeof equilibrium === "number"
      ? equilibrium * total(face.current)
      : total(combined([face.density({ edges: face.name })], ([i], at) => i * equilibrium(at.x, at.y)));
  const { film } = face;
  const across =
    film && combined([film.density(film.surface.over), film.drop(film.surface.over)], ([i, drop]) => i * drop);
  return { whole: across ? total(across) : reversible, reversible };
}

function sumOf<Item>(items: readonly Item[], part: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + part(item), 0);
}

/**
 * The Joule heat and the split of the cell voltage, from the balance of power: ∫ κ|∇φ|² dV = Σ ∫ φ i dA.
 * The right side needs only the places where current is exchanged, and takes in the medium beyond an open boundary.
 */
export function powerOf(equations: CellEquations, snapshot: Snapshot): Pick<Engineering, "jouleHeat" | "voltage"> {
  const { cell, need } = equations;
  const { terminals, faces } = need(kineticsOf);
  // A far field heats an endless medium without bound.
  if (cell.farField) return {};
  const { on, x, time = 0, rate } = snapshot;
  const total: Total = (quantity) => on.measure(quantity)(x, time, undefined, rate);
  const porous = [...(need(porousOf)?.byRegion ?? [])];
  // Exactly on a switch no rate is known, so what the double layers take could not be told from heat.
  const exchanges = [...faces.map(({ exchange }) => exchange), ...porous.map(([, exchange]) => exchange)];
  if (snapshot.time !== undefined && !rate && exchanges.some((each) => each && holdsAtSwitch(each.surface))) return {};

  const surfaces = [
    ...faces.map((face) => ({
      name: face.name,
      reacts: face.electrode.reactions.length > 0 || (face.film !== undefined && !face.exchange),
      ...facePower(face, total, need(stateOf)),
    })),
    ...porous.map(([region, exchange]) => ({
      name: `porous ${cell.mesh.regionNames[region]}`,
      reacts: !exchange.blocks,
      ...exchangePower(exchange, total, need(stateOf)),
    })),
  ];
  const supplied = sumOf(terminals, (each) => total(each.metal) * total(each.current));
  const ohmic = cell.ohmic === false ? 0 : Math.max(0, supplied - sumOf(surfaces, ({ whole }) => whole));
  const heat = cell.ohmic === false ? {} : { jouleHeat: ohmic };
  // The cell's current is the larger of the sums that enter and that leave. Any difference crosses the open boundary.
  const current = Math.max(
    ...[1, -1].map((sign) => sumOf(terminals, (each) => Math.max(0, sign * total(each.current)))),
  );
  // This power is compared with a current below, as if it fell across 1 V.
  const reacting = sumOf(surfaces, ({ whole, reversible }) => Math.abs(whole - reversible));
  if (cell.study.type === "transient" || !(current > LEAST_CURRENT * reacting && current > 1e-30)) return heat;

  const potentials = new Map(terminals.map(({ name, potential }) => [name, total(potential)]));
  const links = sumOf(cell.circuit, ({ between, resistance }) => {
    const [a, b] = between.map((name) => potentials.get(name) ?? 0);
    return resistance && (a - b) ** 2 / resistance;
  });
  const leads = sumOf(terminals, (each) => each.electrode.series.resistance * total(each.current) ** 2);
  return {
    ...heat,
    voltage: {
      current,
      total: (supplied + leads + links) / current,
      equilibrium: sumOf(surfaces, ({ reversible }) => reversible) / current,
      overpotentials: Object.fromEntries(
        surfaces
          .filter(({ reacts }) => reacts)
          .map(({ name, whole, reversible }) => [name, (whole - reversible) / current]),
      ),
      ohmic: ohmic / current,
      wiring: (leads + links) / current,
    },
  };
}
