import { SolveError } from "../../base/errors.ts";
import type { Discretisation, StudyPass } from "../../forms/discretisation.ts";
import { integralOf } from "../../forms/quantities.ts";
import { selectRegions, selectSegments } from "../../forms/selection.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import { locate, locateOnSegments } from "../../mesh/refined/locate.ts";
import { SingularMatrixError } from "../../solvers/systems/singular.ts";
import type { OwnScales } from "../../studies/scales.ts";
import { checkDetermined } from "../../studies/written/determined.ts";
import { DIFFERENCE_ERROR } from "../../studies/written/differences.ts";
import { hintsOf, writtenOutputs } from "../../studies/written/physics.ts";
import { conductionOf } from "../conduction/index.ts";
import { startsAtRest } from "../drives.ts";
import { kineticsOf } from "../kinetics/index.ts";
import type { Cell } from "../model.ts";
import type { CellOutput, CellPhysics, Converge, Maker, Need } from "../piece.ts";
import { place } from "../place.ts";
import { checkAddedFarRest } from "./far-rest.ts";
import { TERMS } from "./stand-ins.ts";
import { type AddedEquations, addedEquationsOf } from "./terms.ts";

const kindOf = (name: string): string => `added field ${name}`;

/** Each field that the terms bring along, at each probe where it lives. */
function probeOutputs({ mesh, probes }: Cell, { added }: AddedEquations): CellOutput[] {
  const coarse = coarseMeshOf(mesh);
  return added.ownFields.flatMap(({ name, field }) => {
    const lives = selectRegions(mesh, field.regions);
    const edges = field.on && selectSegments(mesh, field.on);
    const inside = probes.filter(({ at }) =>
      edges
        ? locateOnSegments(coarse, at).some(({ segment }) => edges[segment])
        : locate(coarse, at, (triangle) => lives[coarse.region[triangle]] === 1),
    );
    return inside.map(
      (probe): CellOutput => ({
        path: ["probes", probe.name, "fields", name],
        kind: kindOf(name),
        role: "flux",
        bind: (on) => on.measure(integralOf(field, { point: probe.at, edges: field.on })),
      }),
    );
  });
}

/** An output is relative to the scale that it is given, and a field at a probe to the field's largest size. */
function scalesOf({ added: { ownFields, scales = {} } }: AddedEquations, outputs: readonly CellOutput[]): OwnScales {
  const sizes = new Map<string, number>();
  return {
    addField(on: Discretisation, x: Float64Array) {
      for (const { name, field } of ownFields)
        sizes.set(kindOf(name), Math.max(sizes.get(kindOf(name)) ?? 0, ...on.range(field, x).map(Math.abs)));
    },
    write(list) {
      for (const [k, { kind, path }] of outputs.entries()) {
        if (path[0] === "outputs" && Object.hasOwn(scales, path[1])) list[k] = scales[path[1]];
        const size = sizes.get(kind);
        if (size) list[k] = Number.isFinite(list[k]) ? Math.max(list[k], size) : size;
      }
    },
  };
}

/** The numbers that a cell works out from its own laws and conductivities do not see added currents. */
function uncountedWarnings({ effects }: AddedEquations, need: Need): string[] {
  const { solution, matrix } = need(conductionOf);
  const fed = need(kineticsOf).terminals.filter(({ metal }) => effects.fed.has(metal));
  const conducts = effects.moved.has(solution) || (matrix && effects.moved.has(matrix));
  return [
    ...fed.map(
      ({ name }) =>
        `The current of "${name}" includes what the added terms draw from it, but its current densities, its anodic current and its engineering numbers do not.`,
    ),
    ...(conducts
      ? [
          "The added terms conduct. The currents of electrodes include that, but the heat and any current density that is read from the potential's gradient do not.",
        ]
      : []),
  ];
}

/** The terms that a program adds to a cell. Nothing is known of them, so a transient is always stepped. */
export const addedOf: Maker<CellPhysics | undefined> = (cell, need) => {
  const equations = need(addedEquationsOf);
  if (!equations) return undefined;
  const { added, written, own, switches } = equations;
  const { mesh, study } = cell;
  checkAddedFarRest(cell, equations, need);
  const check = (): void => checkDetermined(written, mesh, own, startsAtRest(cell), TERMS);
  const linearises = study.type === "impedance" || study.type === "modes";
  const counting =
    (converge: Converge): Converge =>
    <Found extends object>(makeStudy: () => StudyPass<Found>, accuracy: Parameters<Converge>[1]) => {
      const checked = (): StudyPass<Found> => {
        const plain = makeStudy();
        return (on, leeway) => {
          const pass = plain(on, leeway);
          check();
          return {
            ...pass,
            otherError: pass.otherError + (linearises && written.isDifferenced ? DIFFERENCE_ERROR : 0),
          };
        };
      };
      try {
        return converge(checked, accuracy);
      } catch (error) {
        const cause = written.explain(error);
        if (cause instanceof SolveError || cause instanceof SingularMatrixError) check();
        throw cause;
      }
    };
  return {
    ...hintsOf({ mesh, terms: written.terms, initial: written.initial }, written, startsAtRest(cell)),
    layers: added.layers,
    inTime: {
      needsSteps: true,
      timings: written.readsTime || switches.length > 0 ? [{ switches, panels: [] }] : [],
    },
    terms: () => equations.terms,
    outputs: () => [
      ...writtenOutputs(written, (quantity) => equations.quantityOf(quantity)).map(
        (output, k): CellOutput => ({ ...output, path: ["outputs", added.ownOutputs[k].name], isDerived: true }),
      ),
      ...probeOutputs(cell, equations),
    ],
    scales: (outputs) => scalesOf(equations, outputs),
    warnings: () => [...written.warnings, ...uncountedWarnings(equations, need)],
    counting,
    complete(result) {
      for (const { name, unit } of added.ownFields) place(result, ["fields", name, "unit"], unit);
      for (const { name, unit } of added.ownOutputs) {
        written.checkValues(name, [result.outputs?.[name] ?? null].flat());
        place(result, ["outputUnits", name], unit);
      }
    },
  };
};
