import { SolveError } from "../../base/errors.ts";
import { formatQuantity } from "../../base/format.ts";
import type { InTime } from "../../studies/physics.ts";
import type { Scales } from "../../studies/scales.ts";
import type { Cell } from "../model.ts";
import type { CellOutput, CellPhysics, Converge, Maker } from "../piece.ts";
import { place } from "../place.ts";
import type { CellResult } from "../result.ts";
import { measureChain } from "./chain.ts";
import { asInput, StateInputs } from "./inputs.ts";
import { inOrderOfNeed, type Scaled, type Series, type UserOutput } from "./model.ts";
import { at, notFinite, rowsOf } from "./of-result.ts";
import { relaxedWarning } from "./own-size.ts";
import { type Judging, OutputScales, type Placed } from "./scales.ts";

/** A failed solve is tried again, with outputs judged by their terms, if one is less than this part of its terms. */
const CANCELLED_SHARE = 0.1;
/** A failure names an output that magnifies errors this many times. */
const NOTABLE_GAIN = 100;

const kindOf = (index: number): string => `output ${index}`;

/** A case's own outputs, as a piece of physics that has no terms. It comes last, and reads the outputs of the others. */
class UserOutputs implements CellPhysics {
  readonly inTime: InTime<CellOutput>;
  /** By their places in the case's list. Those that are final are left out. */
  private readonly placed = new Map<number, Placed>();
  private exact: number[] = [];
  private readonly judging: Judging;

  constructor(
    private readonly cell: Cell,
    private readonly asked: readonly UserOutput[],
  ) {
    this.judging = { tolerance: cell.tolerance, isRelaxed: false, sizes: new Map() };
    const until = cell.until?.map(({ output, value }) => ({
      value,
      isOf: ({ kind }: { kind: string }) => kind === kindOf(output),
    }));
    this.inTime = { until };
  }

  terms(): [] {
    return [];
  }

  outputs(earlier: readonly CellOutput[]): CellOutput[] {
    const { asked, placed } = this;
    const order = inOrderOfNeed(asked, asked.keys()).filter((index) => !asked[index].isFinal);
    const state = new StateInputs(this.cell, earlier);
    // A final output reads the same numbers, so their absence is found before the solve.
    for (const output of asked)
      for (const input of output.inputs) if (["state", "time"].includes(input.kind)) state.placeOf(input, output);
    const all = [...earlier.map(asInput), ...state.added];
    this.exact = state.added.map((_, k) => earlier.length + k);
    for (const index of order) {
      const output = asked[index];
      const inputs = output.inputs.map((input) =>
        input.kind === "output" ? (placed.get(input.index)?.place ?? 0) : state.placeOf(input, output),
      );
      placed.set(index, { output, place: all.length, inputs, formula: output.formula });
      all.push(this.outputOf(index, all));
    }
    return all.slice(earlier.length);
  }

  scales(): OutputScales {
    return new OutputScales([...this.placed.values()], this.exact, this.judging);
  }

  counting(converge: Converge): Converge {
    const { judging } = this;
    return (makeStudy, accuracy) => {
      try {
        return converge(makeStudy, accuracy);
      } catch (error) {
        const cancels = [...judging.sizes.values()].some(({ scale, terms }) => scale < CANCELLED_SHARE * terms);
        if (!(error instanceof SolveError && error.reached !== undefined && cancels)) throw error;
        judging.isRelaxed = true;
        return converge(makeStudy, accuracy);
      }
    };
  }

  explainFailure(): string[] {
    return [...this.placed.values()].flatMap(({ place, output: { name } }) => {
      const { sensitivity = 0, scale = 1 } = this.judging.sizes.get(place) ?? {};
      if (name === undefined || !(sensitivity > NOTABLE_GAIN * scale)) return [];
      return `The output "${name}" magnifies the errors of what it reads ${formatQuantity(sensitivity / scale, "", 2)} times. Look for a division by something that is next to zero.`;
    });
  }

  /**
   * The numbers of a result are not quite those that were solved for: what a source imposes is exact, and finite differences
   * are extrapolated. So each expression is worked out again from them, wherever the estimate has room for the change.
   */
  complete(result: CellResult, scales: Scales): void {
    const [{ sizes }] = scales.parts.filter((each) => each instanceof OutputScales);
    const isMean = this.cell.study.type === "transient" && !("times" in result);
    const { errorEstimate } = result;
    const found: Scaled[] = [];
    for (const [index, { output, place: where }] of this.placed) {
      const { name } = output;
      if (name === undefined) {
        rowsOf(output, result, found);
        continue;
      }
      const solved = at(result, ["outputs", name]) as Series;
      const { own = 0, scale = 0 } = sizes.get(where) ?? {};
      if (isMean) {
        if (solved !== null) continue;
        throw notFinite(output, " at some moment of the period, so it has no mean", "Guard it, as in if(…, …, 0).");
      }
      const values = rowsOf(output, result, found).rows.map(({ value }, j) => {
        const earlier = (Array.isArray(solved) ? solved[j] : solved) ?? value;
        // The start of a period is solved as its end, which an expression in t tells apart.
        if (result.study === "periodic" && result.times[j] === 0) return value;
        const moved = errorEstimate + (Math.abs(value - earlier) / scale || 0);
        if (moved > Math.max(errorEstimate, this.cell.tolerance)) return earlier;
        result.errorEstimate = Math.max(result.errorEstimate, moved);
        return value;
      });
      found[index] = {
        values: Array.isArray(solved) ? values : values[0],
        scales: Number.isFinite(scale) ? scale : null,
      };
      place(result, ["outputs", name], found[index].values);
      if (this.judging.isRelaxed && own < CANCELLED_SHARE * scale && Number.isFinite(scale) && !output.leastScale)
        result.warnings.push(relaxedWarning(output, scale));
    }
  }

  /** `all` holds the outputs of the cell up to this one. */
  private outputOf(index: number, all: readonly CellOutput[]): CellOutput {
    const links = inOrderOfNeed(this.asked, [index]).flatMap((each) => this.placed.get(each) ?? []);
    const { output, inputs } = links[links.length - 1];
    const read = inputs.map((place) => all[place]);
    const local = read.every((each) => each.local);
    const affine = output.isAffine && read.every((each) => each.affine);
    // The slopes of rate laws are taken afresh at each time step, and that serves a sum of them too.
    const isSum = output.isAffine && local && read.every(({ curved, role }) => !curved && role !== "positivePart");
    return {
      path: output.name === undefined ? [] : ["outputs", output.name],
      kind: kindOf(index),
      role: read.some(({ role }) => role === "density") ? "density" : "reaction",
      isDerived: true,
      local,
      affine,
      curved: !affine && !isSum,
      bind: (on, abrupt) => measureChain(links, all, on, abrupt),
    };
  }
}

export const userOutputsOf: Maker<CellPhysics | undefined> = (cell) =>
  cell.outputs?.length ? new UserOutputs(cell, cell.outputs) : undefined;
