/** A case's own outputs: expressions of other families' numbers, and integrals, shares and extremes of their exact fields. */
import { bisect } from "../../../cases/maths/convergence.ts";
import { type Draw, listOf } from "../draw.ts";
import { type Exact, scalesOf, type Trial } from "../judge.ts";
import { add, cos, type Formula, multiply, power } from "../maths/formula.ts";
import { greatestOf, integralOf, type Line } from "../maths/search.ts";
import type { Polygon } from "../polygon.ts";
import type { Manufactured } from "./manufactured.ts";

const OWNERS = ["electrodes", "interfaces", "probes", "boundaries"];
const UNITS: Record<string, string> = {
  potential: "V",
  current: "A",
  currentDensity: "A/m2",
  concentration: "mol/m3",
  flux: "mol/s",
};

/** The rounding of a case's own numbers may move a result by this part of itself, which a difference then magnifies. */
const DOUBT = 2e-9;

/** Each output is judged by its own size. */
export function own(name: string, values: readonly number[]): Exact {
  return { path: ["outputs", name], scale: `output ${name}`, values };
}

const largest = (values: readonly number[]): number => Math.max(...values.map(Math.abs));

/** A product, a difference that cancels by up to three digits, and a curved function of two numbers of another family. */
export function ofResults(generate: (draw: Draw) => Trial): (draw: Draw) => Trial {
  return (draw) => {
    const trial = generate(draw);
    const numbers = trial.exact(true);
    const scales = scalesOf(numbers, trial.onSwitch ?? []);
    const valuesOf = ({ values, datum = 0 }: Exact): number[] => values.map((value) => datum + value);
    const usable = [...numbers.keys()].filter((k) => {
      const { path = [], scale } = numbers[k];
      const isLarge = largest(valuesOf(numbers[k])) > 1e-2 * (scales.get(scale) ?? 0);
      return OWNERS.includes(String(path[0])) && String(path[2]) in UNITS && isLarge;
    });
    if (usable.length === 0 || trial.onSwitch?.includes(true)) return trial;
    const chosen = listOf(2, () => draw.pick(...usable));
    const sizes = chosen.map((k) => largest(valuesOf(numbers[k])));
    const [a, b] = chosen.map((k, j) => {
      const [group, owner, ...keys] = (numbers[k].path ?? []).map(String);
      return `(${[group, ...[owner, ...keys].map((key) => `'${key}'`)].join(".")}/(${sizes[j]} ${UNITS[keys[0]]}))`;
    });
    const last = valuesOf(numbers[chosen[0]]).at(-1) ?? 0;
    const offset = last / sizes[0] + draw.sign() * draw.decades(-3, 0);
    const outputs = { product: `${a}*(2 + ${b})`, rest: `${a} - (${offset})`, curved: `exp(product)/(1 + ${b}^2)` };
    const exact = (fine: boolean): Exact[] => {
      const all = trial.exact(fine);
      const [first, second] = chosen.map((k, j) =>
        valuesOf(all[k]).map((value) => value / sizes[j] + (fine ? 0 : DOUBT)),
      );
      const product = first.map((value, k) => value * (2 + second[k]));
      return [
        ...all,
        own("product", product),
        own(
          "rest",
          first.map((value) => value - offset),
        ),
        own(
          "curved",
          product.map((value, k) => Math.exp(value) / (1 + second[k] ** 2)),
        ),
      ];
    };
    return { ...trial, spec: { ...trial.spec, outputs }, exact };
  };
}

/** A polygon as lines across it at each x, with the x of its corners. */
function slicesOf({ edges }: Polygon): { stops: number[]; at(x: number): Line } {
  const corners = edges.map(({ point }) => point(0));
  const stops = [...new Set(corners.map(([x]) => x))].sort((a, b) => a - b);
  const at = (x: number): Line => {
    const heights = edges.flatMap(({ point }) => {
      const [[ax, ay], [bx, by]] = [point(0), point(1)];
      return ax !== bx && (x - ax) * (x - bx) <= 0 ? ay + ((x - ax) / (bx - ax)) * (by - ay) : [];
    });
    return [Math.min(...heights), Math.max(...heights)];
  };
  return { stops, at };
}

/** The places on a line where a function changes its sign. */
function rootsOf(f: (s: number) => number, [from, to]: Line, count: number): number[] {
  const places = listOf(count + 1, (k) => from + ((to - from) * (1 - Math.cos((Math.PI * k) / count))) / 2);
  const signs = places.map((s) => f(s) > 0);
  return places.flatMap((s, k) => (k > 0 && signs[k] !== signs[k - 1] ? bisect(f, places[k - 1], s) : []));
}

type Asked = [spec: object, exact: (fine: boolean) => number];

/** One output along an edge, of a variable that runs within about −1 and 1. */
function onEdge(draw: Draw, edge: Polygon["edges"][number], u: string, field: Formula, bump: Formula): Asked {
  const along = (f: Formula) => (s: number) => f.at(...edge.point(s));
  const areaOf = (fine: boolean): number => edge.integrals(add(1), fine).net;
  const level = field.at(...edge.point(draw.between(0.05, 0.95)));
  const over = edge.name;
  const girth = (s: number): number => edge.girth(s);
  return draw.pick<Asked>(
    [{ integral: `(2 + ${u})^2`, over }, (fine) => edge.integrals(power(add(2, field), 2), fine).net],
    [
      { mean: `2 + abs(${u} - (${level}))`, over },
      (fine) => {
        const { net, positive } = edge.integrals(add(field, -level), fine);
        return 2 + (2 * positive - net) / areaOf(fine);
      },
    ],
    [
      { mean: `${u} + ${bump.text}/4 > ${level + bump.at(...edge.point(0.5)) / 4}`, over },
      (fine) => {
        const f = along(add(field, multiply(0.25, bump), -level - bump.at(...edge.point(0.5)) / 4));
        const cuts = [0, ...rootsOf(f, [0, 1], fine ? 801 : 400), 1];
        return integralOf((s) => Number(f(s) > 0) * girth(s), cuts, fine) / integralOf(girth, [0, 1], fine);
      },
    ],
    [{ max: `2 + ${u}*${bump.text}`, over }, (fine) => 2 + greatestOf(along(multiply(field, bump)), [0, 1], fine)],
    [{ min: `2 + ${u}`, over }, (fine) => 2 - greatestOf(along(multiply(-1, field)), [0, 1], fine)],
  );
}

function inRegion(draw: Draw, polygon: Polygon, u: string, field: Formula, bump: Formula): Asked {
  const { stops, at } = slicesOf(polygon);
  const { length, axisymmetric, inside, edges } = polygon;
  const girth = (x: number): number => length ** 2 * (axisymmetric ? 2 * Math.PI * x * length : 1);
  const total = (f: (x: number, y: number) => number, fine: boolean, sign?: Formula): number => {
    const count = fine ? 61 : 40;
    const crossings = sign
      ? edges.flatMap(({ point }) => rootsOf((s) => sign.at(...point(s)), [0, 1], 400).map((s) => point(s)[0]))
      : [];
    const across = (x: number): number => {
      const line = at(x);
      const cuts = [line[0], ...(sign ? rootsOf((y) => sign.at(x, y), line, count) : []), line[1]];
      return girth(x) * integralOf((y) => f(x, y), cuts, fine);
    };
    return integralOf(
      across,
      [...stops, ...crossings].sort((a, b) => a - b),
      fine,
    );
  };
  const above = add(field, -field.at(...inside));
  const peaked = multiply(field, bump);
  const over = "cell";
  return draw.pick<Asked>(
    [{ integral: `(2 + ${u})^2`, over }, (fine) => total((x, y) => (2 + field.at(x, y)) ** 2, fine)],
    [{ mean: `2 + ${u}`, over }, (fine) => 2 + total(field.at, fine) / total(() => 1, fine)],
    [
      { mean: `${u} > ${field.at(...inside)}`, over },
      (fine) => total((x, y) => Number(above.at(x, y) > 0), fine, above) / total(() => 1, fine),
    ],
    [
      { max: `2 + ${u}*${bump.text}`, over },
      (fine) => {
        const onLine = (x: number): number => greatestOf((y) => peaked.at(x, y), at(x), fine);
        return 2 + Math.max(...stops.slice(1).map((stop, k) => greatestOf(onLine, [stops[k], stop], fine)));
      },
    ],
  );
}

/** One or two outputs of a manufactured field, or of the current density on its edges. */
export function ofFields(generate: (draw: Draw) => Manufactured): (draw: Draw) => Trial {
  return (draw) => {
    const trial = generate(draw);
    const { polygon, variables } = trial;
    const { x, y, inside } = polygon;
    const asked = listOf(draw.whole(1, 2), () => {
      const {
        name,
        unit,
        value,
        edge = draw.chance(0.4) ? draw.pick(...polygon.edges) : undefined,
      } = draw.pick(variables[0], draw.pick(...variables));
      const size = largest(edge ? listOf(101, (k) => value.at(...edge.point(k / 100))) : polygon.range(value)) || 1;
      const [field, u] = [multiply(1 / size, value), `(${name}/(${size} ${unit}))`];
      const waves = [x, y].map((axis, k) => cos(multiply(draw.between(1, 8), add(axis, -inside[k]))));
      const bump = multiply(...waves);
      return edge ? onEdge(draw, edge, u, field, bump) : inRegion(draw, polygon, u, field, bump);
    });
    const outputs = Object.fromEntries(asked.map(([spec], k) => [`number${k}`, spec]));
    const exact = (fine: boolean): Exact[] => [
      ...trial.exact(fine),
      ...asked.map(([, value], k) => own(`number${k}`, [value(fine)])),
    ];
    return { spec: { ...trial.spec, outputs }, exact };
  };
}
