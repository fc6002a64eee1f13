import { InputError } from "../../base/errors.ts";
import type { Integral, Quantity } from "../../forms/quantities.ts";
import { type Field, type Support, type Trace, trace } from "../../forms/terms.ts";
import { rootsOf } from "../../mesh/refined/roots.ts";
import type { Cell, Interface, MetalInterface, Property } from "../model.ts";
import type { Conduction } from "./conduction.ts";
import { type Conditions, Exchange } from "./exchange.ts";
import { Surface } from "./surface.ts";

/** A named surface across which current enters the solution: an electrode, or a resistive metal's interface. */
export interface Face {
  readonly group: "electrodes" | "interfaces";
  readonly name: string;
  readonly electrode: Interface & { readonly equilibrium?: Property };
  readonly surface: Surface;
  readonly exchange: Exchange | null;
  readonly current: Quantity;
  readonly isIdeal: boolean;
  /** The current from the metal into the solution, times `sign`. `byGradient` prefers the field to the laws. */
  density(over: Support, sign?: number, byGradient?: boolean): Integral;
}

/** The edge between a resistive metal and an electrolyte, where the potential jumps. */
export class Junction implements Face {
  readonly group = "interfaces";
  readonly isIdeal = false;
  readonly name: string;
  readonly surface: Surface;
  readonly exchange: Exchange;
  readonly current: Integral;
  private readonly wet: Trace;

  constructor(
    cell: Cell,
    readonly electrode: MetalInterface,
    private readonly conduction: Conduction,
    private readonly solution: Field,
    conditions: Conditions,
  ) {
    const { name, metal } = electrode;
    const isMetal = (region: number): boolean => metal.includes(region);
    const both = new Surface(cell, name);
    const { region } = rootsOf(cell.mesh);
    if (
      both.segments.some(
        (k) =>
          both
            .neighbours(k)
            .map((root) => Number(isMetal(region[root])))
            .sort()
            .join() !== "0,1",
      )
    ) {
      throw new InputError(
        `The edge "${name}" must have its metal on one side and an electrolyte on the other, all along. Check the regions' outlines, or use "electrodes" for an outer edge.`,
        ["interfaces", name],
      );
    }
    this.name = name;
    this.surface = new Surface(cell, name, (k) => !isMetal(k));
    const sides = [trace(solution, "outside", isMetal), trace(solution, "inside", isMetal)] as const;
    this.wet = sides[0];
    this.exchange = new Exchange(electrode, conditions, { edges: name }, sides);
    this.current = this.density({ edges: name });
  }

  density(over: Support, sign = 1, byGradient = false): Integral {
    return byGradient
      ? this.conduction.normalCurrent(this.solution, over, sign, this.wet)
      : this.exchange.current(over, sign);
  }
}

/** The two phases of each porous region exchange current throughout it. */
export function porousExchanges(
  { materials }: Cell,
  solution: Field,
  matrix: Field,
  conditions: Conditions,
): Map<number, Exchange> {
  return new Map(
    materials.flatMap(({ porous }, region): [number, Exchange][] =>
      porous
        ? [
            [
              region,
              new Exchange(porous, conditions, { regions: (k) => k === region }, [solution, matrix], porous.area),
            ],
          ]
        : [],
    ),
  );
}
