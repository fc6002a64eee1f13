import { type Field, type Initial, valueAt } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { FARADAY } from "../constants.ts";
import { periodOf, timingsOf } from "../drives.ts";
import { kineticsOf } from "../kinetics/index.ts";
import { lawOf } from "../kinetics/laws/index.ts";
import { localVariablesOf } from "../local/variables.ts";
import { anyVaries, type Cell } from "../model.ts";
import type { CellPhysics, Maker } from "../piece.ts";
import { porousOf } from "../porous/index.ts";
import { Regularisation } from "../species/regularisation.ts";
import { solutesOf, stateOf } from "../species/solutes.ts";
import { Surface } from "../surface.ts";
import { countingApproximations } from "../transport/converge.ts";
import { wiredOf } from "../wiring/wired.ts";
import { type Adsorbent, adsorbentsOf, capacityOf } from "./adsorbents.ts";
import { AdsorbentForms, type Setting } from "./balance.ts";
import { coverageChangeOf } from "./change.ts";
import { coupleEquation } from "./couple.ts";
import { ChargePassed, COVERAGE, coverageOutputs } from "./outputs.ts";
import { CoverageRange, exhaustionTest } from "./range.ts";
import { CoverageScales } from "./scales.ts";
import { nernstianLimit, onlyBends, startsUnbounded } from "./switches.ts";
import { paceOf, surfaceUnknownsOf } from "./unknowns.ts";

/** About how much a surface can hold, in mol. */
function molesOn(cell: Cell, adsorbent: Adsorbent): number {
  const { place, area, point } = adsorbent;
  const { size } = coarseMeshOf(cell.mesh);
  const volume = (): number => size * Math.max(0, ...cell.electrodes.map(({ name }) => new Surface(cell, name).area));
  const extent = "edge" in place ? new Surface(cell, place.edge).area : valueAt(area, ...point) * volume();
  return capacityOf(cell, adsorbent) * extent;
}

/** The species that are bound to surfaces, and the reactions on surfaces that pass no current. */
export const adsorbedOf: Maker<CellPhysics | undefined> = (cell, need) => {
  if (!cell.adsorption) return undefined;
  const { adsorbates, reactions } = cell.adsorption;
  const { faces, terminals } = need(kineticsOf);
  const wired = need(wiredOf);
  const regularisation = new Regularisation(paceOf(cell), cell.tolerance, cell.study.type === "transient");
  const fields = adsorbates.flatMap(({ variable }) => need(surfaceUnknownsOf).get(variable)?.field ?? []);
  const setting: Setting = {
    cell,
    adsorbates,
    fields,
    regularisation,
    state: need(stateOf),
    variables: need(localVariablesOf),
    solutes: need(solutesOf),
    change: need(coverageChangeOf),
  };
  const all = adsorbentsOf(cell).map((adsorbent) => {
    const { place, surface } = adsorbent;
    const exchange =
      "regions" in place
        ? need(porousOf)?.byRegion.get(place.regions[0])
        : faces.find(({ electrode }) => electrode === surface)?.exchange;
    return new AdsorbentForms(setting, adsorbent, exchange ?? undefined);
  });
  const couples = all.flatMap((forms) => {
    const { exchange, adsorbent } = forms;
    const terminal = terminals.find(({ electrode }) => electrode === adsorbent.surface);
    return adsorbent.laws.flatMap((law) => {
      const { adsorbed } = lawOf(law);
      const startsBlocked = terminal !== undefined && startsUnbounded(cell, terminal, law);
      return exchange && adsorbed ? coupleEquation(forms, exchange, law, adsorbed, startsBlocked) : [];
    });
  });
  const isRun = cell.study.type === "transient" && !periodOf(cell) && adsorbates.length > 0;
  const passed = isRun ? terminals.map((terminal) => new ChargePassed(terminal)) : [];
  const range = new CoverageRange(all);
  const charge = FARADAY * all.reduce((sum, { adsorbent }) => sum + molesOn(cell, adsorbent), 0);
  return {
    varies: anyVaries(adsorbates) || reactions.some(({ rate }) => rate.readsPosition),
    initial: new Map(adsorbates.map(({ initial }, k): [Field, Initial] => [fields[k], initial])),
    inTime: {
      timings: timingsOf(cell),
      feedsBack: true,
      onlyBends: (t) => onlyBends(wired, t),
      valueOnSwitch: (output, t) => nernstianLimit(wired, output, t),
      atStart: (work) => regularisation.during({ isStart: true }, work),
      watch: (on) => range.watch(on),
      veto: (on) => exhaustionTest(all, wired, on),
    },
    terms: () => [...all.flatMap((forms) => forms.terms()), ...couples, ...passed.flatMap((each) => each.terms())],
    outputs: () => [...coverageOutputs(setting, all, faces), ...passed.map((each) => each.output())],
    scales: (outputs) => new CoverageScales(setting, outputs, faces, charge, 1),
    explainFailure: () =>
      wired.startsAtRest || adsorbates.length === 0
        ? []
        : ["An adsorbate has a steady coverage only if what makes it slows as it gathers, or something takes it away."],
    faultBehind: () => range.latest,
    checkStates(on, states, before) {
      range.check(on, before ? [before, ...states] : states);
      return [];
    },
    counting: (converge, equations) =>
      countingApproximations(converge, equations, {
        cell,
        regularisation,
        kinds: couples.length > 0 ? ["ceiling"] : [],
      }),
    reported: ({ kind }, solved) => (kind.startsWith(COVERAGE) ? Math.max(0, solved) : solved),
  };
};
