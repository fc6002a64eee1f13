import { InputError } from "../../base/errors.ts";
import type { Integral } from "../../forms/quantities.ts";
import { type Field, type Support, type Trace, trace } from "../../forms/terms.ts";
import { coarseMeshOf } from "../../mesh/refined/coarse-mesh.ts";
import type { Conduction } from "../conduction/index.ts";
import type { Film } from "../film/film.ts";
import { edgeFilm } from "../film/surfaces.ts";
import type { Cell, MetalInterface } from "../model.ts";
import { Surface } from "../surface.ts";
import { type Conditions, Exchange } from "./exchange.ts";
import type { Face } from "./face.ts";

/** The edge between a resistive metal and an electrolyte, where the potential jumps. */
export class Junction implements Face {
  readonly group = "interfaces";
  readonly isIdeal = false;
  readonly name: string;
  readonly surface: Surface;
  readonly exchange: Exchange;
  readonly film: Film | undefined;
  readonly current: Integral;
  private readonly wet: Trace;

  constructor(
    cell: Cell,
    readonly electrode: MetalInterface,
    private readonly conduction: Conduction,
    readonly solution: Field,
    conditions: Conditions,
  ) {
    const { name, metal } = electrode;
    const isMetal = (region: number): boolean => metal.includes(region);
    const both = new Surface(cell, name);
    const { region } = coarseMeshOf(cell.mesh);
    const isBetween = (segment: number): boolean => {
      const [one, other] = both.neighbours(segment);
      return other !== undefined && isMetal(region[one]) !== isMetal(region[other]);
    };
    if (!both.segments.every(isBetween)) {
      throw new InputError(
        `The edge "${name}" must have its metal on one side and an electrolyte on the other, all along. Check the regions' outlines, or use "electrodes" for an outer edge.`,
        ["interfaces", name],
      );
    }
    this.name = name;
    this.surface = new Surface(cell, name, (k) => !isMetal(k));
    const sides = [trace(solution, "outside", isMetal), trace(solution, "inside", isMetal)] as const;
    this.wet = sides[0];
    this.film = edgeFilm(cell, electrode, this.surface, sides, conditions.state);
    this.exchange = new Exchange(electrode, conditions, { edges: name }, this.film?.within ?? sides, 1, this.film);
    this.current = this.density({ edges: name });
  }

  density(over: Support, sign = 1, byGradient = false): Integral {
    return byGradient && !this.film
      ? this.conduction.normalCurrent(this.solution, over, sign, this.wet)
      : this.exchange.current(over, sign);
  }
}
