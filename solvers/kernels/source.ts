/** The WebAssembly source of the kernels. `kernels.ts` gives their contracts; `generate.ts` assembles them. */
import { TILE } from "./kernels.ts";
import { add, advance, type Code, func, load, loop, op, range, set, store, times, toBytes, when } from "./wat.ts";

const ROWS = range(0, TILE);
/** A tile's row is two vectors of two doubles. */
const HALVES = [0, 1];
const ROW_BYTES = 8 * TILE;
const ZERO = "(v128.const f64x2 0 0)";

function names(prefix: string, suffixes: readonly (string | number)[]): string {
  return suffixes.map((suffix) => prefix + suffix).join(" ");
}

function rowOf(matrix: string, row: number): string {
  return row === 0 ? matrix : add(matrix, times("stride", row));
}

const pack = func(
  "pack",
  { params: { i32: "panel source depthStep columnStep depth tiles" }, locals: { i32: "tile from end" } },
  [
    toBytes("panel source depthStep columnStep"),
    loop("tile", "tiles", 1, [
      set("from", "source"),
      set("end", add("panel", times("depth", ROW_BYTES))),
      loop("panel", "end", ROW_BYTES, [
        ROWS.map((j) => store("f64", "panel", 8 * j, load("f64", add("from", times("columnStep", j))))),
        advance("from", "depthStep"),
      ]),
      advance("source", times("columnStep", TILE)),
    ]),
  ],
);

const SUMS = ROWS.flatMap((i) => HALVES.map((half) => `${i}${half}`));

// Eight sums and six operands fill the vector registers of x86-64. A row of tiles is a function of its own because
// engines switch to optimised code only at a call.
const multiplyRow = func(
  "multiplyRow",
  {
    params: { i32: "c stride a b tileStride bytes tiles", f64: "sign" },
    locals: { i32: "tile left right end to", v128: `factor right0 right1 ${names("sum", SUMS)}` },
  },
  [
    set("end", add("a", "bytes")),
    loop("tile", "tiles", 1, [
      SUMS.map((sum) => set(`sum${sum}`, ZERO)),
      set("left", "a"),
      set("right", "b"),
      loop("left", "end", ROW_BYTES, [
        HALVES.map((half) => set(`right${half}`, load("v128", "right", 16 * half))),
        ROWS.map((i) => [
          set("factor", op(`v128.load64_splat offset=${8 * i}`, "left")),
          HALVES.map((half) =>
            set(`sum${i}${half}`, op("f64x2.add", `sum${i}${half}`, op("f64x2.mul", "factor", `right${half}`))),
          ),
        ]),
        advance("right", ROW_BYTES),
      ]),
      set("factor", op("f64x2.splat", "sign")),
      set("to", "c"),
      ROWS.map((i) => [
        HALVES.map((half) => {
          const change = op("f64x2.mul", "factor", `sum${i}${half}`);
          return store("v128", "to", 16 * half, op("f64x2.add", load("v128", "to", 16 * half), change));
        }),
        advance("to", "stride"),
      ]),
      advance("c", ROW_BYTES),
      advance("b", "tileStride"),
    ]),
  ],
);

const multiplyPanels = func(
  "multiplyPanels",
  {
    params: { i32: "c stride a b tileStride depth rowTiles columnTiles upper", f64: "sign" },
    locals: { i32: "tile" },
  },
  [
    toBytes("c stride a b tileStride"),
    loop("tile", "rowTiles", 1, [
      op("call $multiplyRow", "c", "stride", "a", "b", "tileStride", times("depth", ROW_BYTES), "columnTiles", "sign"),
      advance("a", "tileStride"),
      advance("c", times("stride", TILE)),
      when(op("i32.ne", "upper", 0), [advance("c", ROW_BYTES), advance("b", "tileStride"), advance("columnTiles", -1)]),
    ]),
  ],
);

function eliminateInTile(p: number, own: string, other: string): Code {
  return range(p + 1, TILE).map((i) => [
    set("factor", op("f64.mul", load("f64", rowOf(other, p), 8 * i), "inverse")),
    range(i, TILE).map((j) => {
      const change = op("f64.mul", "factor", load("f64", rowOf(own, p), 8 * j));
      return store("f64", rowOf(own, i), 8 * j, op("f64.sub", load("f64", rowOf(own, i), 8 * j), change));
    }),
  ]);
}

const factorTile = func(
  "factorTile",
  { params: { i32: "upper lower stride pivots" }, result: "i32", locals: { f64: "pivot inverse factor" } },
  [
    toBytes("upper lower stride"),
    ROWS.map((p) => [
      when(op("i32.eq", "pivots", p), op("return", p)),
      set("pivot", load("f64", rowOf("upper", p), 8 * p)),
      when(op("f64.eq", "pivot", "(f64.const 0)"), op("return", p)),
      when(op("i32.eqz", op("f64.lt", op("f64.abs", "pivot"), "(f64.const inf)")), op("return", p)),
      set("inverse", op("f64.div", "(f64.const 1)", "pivot")),
      eliminateInTile(p, "upper", "lower"),
      when(op("i32.ne", "upper", "lower"), eliminateInTile(p, "lower", "upper")),
    ]),
    op("return", TILE),
  ],
);

const BELOW_DIAGONAL = ROWS.flatMap((i) => range(0, i).map((p) => `${i}${p}`));

const sweepStrip = func(
  "sweepStrip",
  {
    params: { i32: "strip other stride pivots tiles plain scaled tileStride" },
    locals: {
      i32: "tile",
      v128: [names("inverse", ROWS), names("factor", BELOW_DIAGONAL), names("row", ROWS)].join(" "),
    },
  },
  [
    toBytes("strip other stride plain scaled tileStride"),
    // Rows past the last pivot keep an inverse and multipliers of zero.
    ROWS.map((p) => {
      const entry = (j: number): string => op(`v128.load64_splat offset=${8 * j}`, rowOf("other", p));
      return when(op("i32.gt_u", "pivots", p), [
        set(`inverse${p}`, op("f64x2.div", "(v128.const f64x2 1 1)", entry(p))),
        range(p + 1, TILE).map((i) => set(`factor${i}${p}`, op("f64x2.mul", entry(i), `inverse${p}`))),
      ]);
    }),
    loop("tile", "tiles", 1, [
      advance("strip", ROW_BYTES),
      HALVES.map((half) =>
        ROWS.map((i) => [
          set(`row${i}`, load("v128", rowOf("strip", i), 16 * half)),
          range(0, i).map((p) =>
            set(`row${i}`, op("f64x2.sub", `row${i}`, op("f64x2.mul", `factor${i}${p}`, `row${p}`))),
          ),
          i > 0 ? store("v128", rowOf("strip", i), 16 * half, `row${i}`) : [],
          store("v128", "plain", ROW_BYTES * i + 16 * half, `row${i}`),
          store("v128", "scaled", ROW_BYTES * i + 16 * half, op("f64x2.mul", `row${i}`, `inverse${i}`)),
        ]),
      ),
      advance("plain", "tileStride"),
      advance("scaled", "tileStride"),
    ]),
  ],
);

const clearUpper = func("clearUpper", { params: { i32: "matrix side" }, locals: { i32: "i to" } }, [
  toBytes("matrix"),
  loop("i", "side", 1, [
    set("to", add("matrix", times(op("i32.and", "i", -TILE), 8))),
    advance("matrix", times("side", 8)),
    loop("to", "matrix", ROW_BYTES, [store("v128", "to", 0, ZERO), store("v128", "to", 16, ZERO)]),
  ]),
]);

/** How to spell one step of a loop over doubles, two at a time or singly. */
interface Lanes {
  readonly type: "v128" | "f64";
  readonly shape: "f64x2" | "f64";
}

/** Applies `step` to `length` doubles at the addresses x and y, which it moves on. Needs the locals `end` and `pairs`. */
function elementwise(step: (lanes: Lanes, offset: number) => Code): Code {
  return [
    set("end", add("x", times("length", 8))),
    set("pairs", add("x", times(op("i32.and", "length", -4), 8))),
    loop("x", "pairs", 32, [[0, 16].map((offset) => step({ type: "v128", shape: "f64x2" }, offset)), advance("y", 32)]),
    loop("x", "end", 8, [step({ type: "f64", shape: "f64" }, 0), advance("y", 8)]),
  ];
}

function broadcast({ type }: Lanes, scalar: string): string {
  return type === "v128" ? `${scalar}s` : scalar;
}

const copyTrapezoid = func(
  "copyTrapezoid",
  { params: { i32: "y matrix stride rows length" }, locals: { i32: "i x end pairs" } },
  [
    toBytes("y matrix stride"),
    loop("i", "rows", 1, [
      set("x", "matrix"),
      elementwise(({ type }, offset) => store(type, "y", offset, load(type, "x", offset))),
      advance("matrix", add("stride", 8)),
      advance("length", -1),
    ]),
  ],
);

const extendAdd = func(
  "extendAdd",
  { params: { i32: "matrix stride triangle map size" }, locals: { i32: "end row column to" } },
  [
    toBytes("matrix stride triangle"),
    set("map", times("map", 4)),
    set("end", add("map", times("size", 4))),
    loop("map", "end", 4, [
      set("row", add("matrix", times(load("i32", "map"), "stride"))),
      set("column", "map"),
      loop("column", "end", 4, [
        set("to", add("row", times(load("i32", "column"), 8))),
        store("f64", "to", 0, op("f64.add", load("f64", "to"), load("f64", "triangle"))),
        advance("triangle", 8),
      ]),
    ]),
  ],
);

const copyRows = func(
  "copyRows",
  { params: { i32: "target targetStride matrix stride rows length" }, locals: { i32: "i x y end pairs" } },
  [
    toBytes("target targetStride matrix stride"),
    loop("i", "rows", 1, [
      set("x", add("matrix", times("i", "stride"))),
      set("y", add("target", times("i", "targetStride"))),
      elementwise(({ type }, offset) => store(type, "y", offset, load(type, "x", offset))),
    ]),
  ],
);

const swap = func("swap", { params: { i32: "x y length" }, locals: { i32: "end pairs", f64: "held", v128: "helds" } }, [
  toBytes("x y"),
  elementwise((lanes, offset) => [
    set(broadcast(lanes, "held"), load(lanes.type, "x", offset)),
    store(lanes.type, "x", offset, load(lanes.type, "y", offset)),
    store(lanes.type, "y", offset, broadcast(lanes, "held")),
  ]),
]);

const axpy = func(
  "axpy",
  { params: { i32: "y x length", f64: "alpha" }, locals: { i32: "end pairs", v128: "alphas" } },
  [
    toBytes("x y"),
    set("alphas", op("f64x2.splat", "alpha")),
    elementwise((lanes, offset) => {
      const { type, shape } = lanes;
      const change = op(`${shape}.mul`, broadcast(lanes, "alpha"), load(type, "x", offset));
      return store(type, "y", offset, op(`${shape}.add`, load(type, "y", offset), change));
    }),
  ],
);

export const KERNEL_SOURCE: string = [
  '(module (import "host" "memory" (memory 1))',
  pack,
  multiplyRow,
  multiplyPanels,
  factorTile,
  sweepStrip,
  clearUpper,
  copyTrapezoid,
  extendAdd,
  copyRows,
  swap,
  axpy,
  ")",
].join("\n");
