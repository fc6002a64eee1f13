import type { GridResult } from "../../../physics/plates/index.ts";
import { type Claim, type Comparison, edited, type Solve, type Variant } from "../benchmark.ts";
import source from "./case.yaml";
import { CONVERGED, CROSSING, type Layout } from "./converged.ts";

const ROWS = 20;
const CURRENT = 2;
const MINUTES = [0, 80, 120, 160, 180, 200];
export const LAYOUTS: readonly Layout[] = ["A", "B", "C"];
/** The references have seven digits. */
const ACCURACY = 1e-6;

/** A discharge, read by the minute. A share is an element's current over the mean. */
export class Discharge {
  readonly result: GridResult;
  private readonly minutes: number[];

  constructor(
    solve: Solve,
    layout: Layout,
    readonly columns: number,
    extra: readonly number[],
  ) {
    const row = (k: number): object => ({ from: [0, k], to: [columns - 1, k] });
    this.minutes = [...MINUTES, ...extra].sort((a, b) => a - b);
    this.result = solve<GridResult>(
      edited(source, {
        "grid.columns": columns,
        "positive.tab": layout === "C" ? row(0) : [[0, 0]],
        "negative.tab": { A: [[0, 0]], B: [[columns - 1, 0]], C: row(ROWS - 1) }[layout],
        "study.times": this.minutes.map((minute) => 60 * minute),
      }),
    );
  }

  indexOf(minute: number): number {
    return this.minutes.indexOf(minute);
  }

  /** Row after row. */
  shares(minute: number): number[] {
    return this.result.current[this.indexOf(minute)].flat().map((current) => (current * this.columns * ROWS) / CURRENT);
  }

  range(minute: number): number {
    return Math.max(...this.shares(minute)) - Math.min(...this.shares(minute));
  }

  /** The node, counted row after row, at which `extreme` finds the share. */
  nodeOf(extreme: (...values: number[]) => number, minute: number): number {
    return this.shares(minute).indexOf(extreme(...this.shares(minute)));
  }
}

function table(layout: Layout, columns: 10 | 9): Variant {
  const rows = CONVERGED[columns][layout];
  const scale = Math.max(...rows.map(([, , most]) => most));
  return {
    label: `layout ${layout}, ${columns} × ${ROWS}`,
    run(solve) {
      const run = new Discharge(solve, layout, columns, []);
      const { loss, charge } = run.result;
      const values = rows.flatMap(([minute, millivolts, most, least, corner, ...drawn]): Comparison[] => {
        const shares = run.shares(minute);
        const charges = charge[run.indexOf(minute)].flat().map((coulombs) => coulombs / 3.6);
        return [
          { quantity: "loss (mV)", computed: 1000 * loss[run.indexOf(minute)], expected: millivolts },
          { quantity: "largest share", computed: Math.max(...shares), expected: most, scale },
          { quantity: "least share", computed: Math.min(...shares), expected: least, scale },
          { quantity: "share at [0, 0]", computed: shares[0], expected: corner, scale },
          ...drawn.map((expected, k) => ({
            quantity: `${k === 0 ? "most" : "least"} charge (mAh)`,
            computed: (k === 0 ? Math.max : Math.min)(...charges),
            expected,
            scale: drawn[0],
          })),
        ].map((each) => ({ ...each, quantity: `${each.quantity} at ${minute} min`, accuracy: ACCURACY }));
      });
      const total = charge[run.indexOf(200)].flat().reduce((sum, each) => sum + each);
      return [
        ...values,
        { quantity: "total charge (C)", computed: total, expected: CURRENT * 200 * 60, tolerance: 1e-9 },
      ];
    },
  };
}

function claims(a: Discharge, b: Discharge, c: Discharge): Claim[] {
  const farCorner = 10 * ROWS - 1;
  const rowOf = (node: number): number => Math.floor(node / 10);
  const peak = (run: Discharge): number => Math.max(...run.shares(0));
  const collapses = (run: Discharge): boolean => 1 - run.shares(160)[0] > Math.max(...run.shares(160)) - 1;
  return [
    {
      claim: "Current starts highest at the tabs, most of all in layout A",
      confirmed:
        [a, b, c].every((run) => run.nodeOf(Math.max, 0) < (run === c ? 10 : 1)) &&
        peak(a) > Math.max(peak(b), peak(c)),
    },
    {
      claim: "That region runs out first; its current collapses and the rest rises by less",
      confirmed:
        [a, b].every((run) => collapses(run) && run.nodeOf(Math.min, 200) === 0) &&
        a.nodeOf(Math.min, 0) === farCorner &&
        a.nodeOf(Math.max, 200) === farCorner,
    },
    {
      claim: "Uniformity ranks C, B, A",
      confirmed: MINUTES.every((minute) => c.range(minute) < b.range(minute) && b.range(minute) < a.range(minute)),
      note: "by the range of the shares; by loss, A is slightly below B at both ends",
    },
    {
      claim: "Layout C stays nearly even, with a weak extremum mid-plate",
      confirmed:
        rowOf(c.nodeOf(Math.min, 0)) === 11 &&
        rowOf(c.nodeOf(Math.max, 200)) === 11 &&
        MINUTES.every((minute) => c.range(minute) < 0.4),
      note: `loosely: the tab row dips to ${c.shares(186)[0].toFixed(2)} near 186 min`,
    },
    {
      claim: "Layouts A and B end badly uneven",
      confirmed: [a, b].every((run) => run.range(200) > 0.9),
      note: "on 200 nodes; past the knee the currents level out again",
    },
  ];
}

export const plates: Variant[] = [
  ...([10, 9] as const).flatMap((columns) => LAYOUTS.map((layout) => table(layout, columns))),
  {
    run(solve) {
      const [a, b, c] = LAYOUTS.map((layout) => new Discharge(solve, layout, 10, [CROSSING[layout], 186]));
      const crossings = [a, b, c].map((run, k) => ({
        quantity: `share at [0, 0] at ${CROSSING[LAYOUTS[k]]} min, layout ${LAYOUTS[k]}`,
        computed: run.shares(CROSSING[LAYOUTS[k]])[0],
        expected: 1,
        scale: 2,
        // The minute is given to three decimals.
        accuracy: 1e-5,
      }));
      return [...crossings, ...claims(a, b, c)];
    },
  },
];
