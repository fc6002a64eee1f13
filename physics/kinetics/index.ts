import { valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { conductionOf } from "../conduction/index.ts";
import { filmAt } from "../film/surfaces.ts";
import type { CellPhysics, Maker } from "../piece.ts";
import { coatingWarnings } from "./coating.ts";
import { contactTips } from "./contacts.ts";
import { conditionsOf, exchangePhysics } from "./exchanges.ts";
import type { Face } from "./face.ts";

import { anodicBranchesOf } from "./growth.ts";
import { Junction } from "./junction.ts";
import { counterflow, faceAndProbeOutputs } from "./outputs.ts";
import { Terminal } from "./terminal.ts";
import { wallWarnings } from "./walls.ts";
import { curveWarnings, expectedRangeWarnings } from "./warnings.ts";

/** The electrodes and the interfaces of resistive metals, with their rate laws and double layers. */
interface Kinetics extends CellPhysics {
  readonly terminals: readonly Terminal[];
  readonly junctions: readonly Junction[];
  /** The terminals, then the junctions. */
  readonly faces: readonly Face[];
}

export const kineticsOf: Maker<Kinetics> = (cell, need) => {
  const [conduction, conditions] = [need(conductionOf), need(conditionsOf)];
  const { solution } = conduction;
  const terminals = cell.electrodes.map((electrode) => new Terminal(cell, electrode, conduction, conditions));
  const junctions = (cell.interfaces ?? []).flatMap((each) =>
    solution.kind === "field" ? new Junction(cell, each, conduction, solution, conditions) : [],
  );
  const faces: Face[] = [...terminals, ...junctions];
  const exchanges = faces.flatMap(({ exchange }) => exchange ?? []);
  const surfaces = faces.map(({ electrode }) => electrode);
  const common = exchangePhysics(cell, exchanges, surfaces);
  return {
    terminals,
    junctions,
    faces,
    varies: common.varies,
    isMonotone: common.isMonotone,
    storesAcross: common.storesAcross,
    inTime: { ...common.inTime, indicators: (outputs) => [counterflow(faces, outputs)] },
    // This may throw, so it waits until the wiring has been checked, which can name a plainer fault.
    get tips() {
      return contactTips(cell, terminals);
    },
    terms: () => [...terminals.flatMap((terminal) => terminal.terms()), ...common.terms()],
    outputs: () => faceAndProbeOutputs(cell, faces),
    // A double layer charges across the whole cell at about the rate κ/(C ℓ). With no ohmic drop, a film sets the rate.
    chargingRates() {
      const { size } = coarseMeshOf(cell.mesh);
      return faces.flatMap(({ electrode, surface }) => {
        if (!electrode.capacitance) return [];
        const capacitance = valueAt(electrode.capacitance.value, ...surface.point);
        const film = cell.ohmic === false ? filmAt(electrode, surface.point) : 0;
        return film > 0 ? 1 / (capacitance * film) : surface.conductivity / (capacitance * size);
      });
    },
    warnings: () => [...wallWarnings(cell, terminals), ...coatingWarnings(cell, terminals, junctions)],
    expectedWarnings: () => expectedRangeWarnings(cell, terminals),
    checkStates(on, states, before) {
      const ofCurves = new Set(states.flatMap((x) => curveWarnings(faces, on, x)));
      return [...ofCurves, ...common.checkStates(on, states, before)];
    },
    complete(result) {
      const anodicBranches = anodicBranchesOf(faces);
      if (anodicBranches.length > 0) result.anodicBranches = anodicBranches;
    },
  };
};
