import { expect, test } from "vitest";
import { newSite } from "../../../forms/patches.ts";
import { unknownOf } from "../../../forms/terms.ts";
import { resolveCell } from "../../../io/models/cell/cell.ts";
import { CellEquations } from "../../../physics/cell/equations.ts";
import { PIECES } from "../../../physics/pieces.ts";
import { Bases } from "../../../physics/species/equilibria/basis.ts";
import { groupsOf } from "../../../physics/species/equilibria/group.ts";
import { equilibrate, Speciation } from "../../../physics/species/equilibria/speciation.ts";
import { moietiesOf } from "../../../physics/species/moieties.ts";
import { seeded } from "../../mesh/random.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);

test("the moieties of a metal, its ligand and water are the two totals", () => {
  // M, L, ML2, HL, H, OH.
  const reactions = [
    [-1, -2, 1, 0, 0, 0],
    [0, -1, 0, 1, -1, 0],
    [0, 0, 0, 0, 1, 1],
  ];
  const found = moietiesOf(reactions, 6).map((moiety) => moiety.join(" "));
  expect(found.sort()).toEqual(["0 1 2 1 0 0", "1 0 1 0 0 0"]);
});

test("a speciation keeps every component and obeys every equilibrium, over 26 decades of the constants", () => {
  const random = seeded(17);
  const whole = (least, most) => least + Math.floor(random() * (most - least + 1));
  const worst = { balance: 0, law: 0 };
  let obeyed = 0;
  for (let trial = 0; trial < 150; trial++) {
    const [primaries, count] = [whole(1, 4), whole(1, 6)];
    const equilibria = Array.from({ length: count }, (_, r) => ({
      produces: Array.from({ length: primaries + count }, (_, k) => {
        if (k >= primaries) return Number(k === primaries + r);
        return k === 0 ? whole(-3, 3) || 1 : -whole(0, 2);
      }),
      logConstant: 60 * (random() - 0.5),
      label: "",
      path: [],
    }));
    const [first] = groupsOf(equilibria);
    const { group, concentrations: bulk } = equilibrate(
      first,
      first.members.map(() => (random() < 0.3 ? 0 : 10 ** whole(-7, 3))),
    );
    const weights = bulk.map(() => 10 ** (random() - 9));
    const speciation = new Speciation(new Bases(group, weights, bulk));
    for (let point = 0; point < 10; point++) {
      const fields = Float64Array.from(group.primaries, () => (random() < 0.3 ? -1 : 1) * 10 ** (16 * random() - 13));
      speciation.solve(fields);
      const { concentrations: c, departures } = speciation;
      group.rows.forEach((row, j) => {
        const counts = row.map((each, k) => (each * weights[k]) / weights[group.primaries[j]]);
        const size =
          sum(counts.map((each, k) => Math.abs(each) * (Math.abs(c[k]) + bulk[k]))) + sum(fields.map(Math.abs));
        worst.balance = Math.max(
          worst.balance,
          Math.abs(sum(counts.map((each, k) => each * departures[k])) - fields[j]) / size,
        );
      });
      if (group.members.some((_, k) => speciation.isAbsent(k) || c[k] < 1e-100)) continue;
      obeyed++;
      for (const { produces, logConstant } of equilibria)
        worst.law = Math.max(
          worst.law,
          Math.abs(sum(group.members.map((k, i) => produces[k] * Math.log(c[i]))) - logConstant),
        );
    }
  }
  expect(obeyed).toBeGreaterThan(300);
  expect(worst.balance).toBeLessThan(1e-13);
  expect(worst.law).toBeLessThan(1e-10);
});

test.each([
  ["an inert ion", { Na: { diffusivity: 1.3e-9, bulk: 10, charge: 1 } }, 55],
  ["an ion of the equilibria", {}, 50],
])("the Jacobian of every term is exact where %s balances the charge", (_, more, sulfate) => {
  const cell = resolveCell({
    geometry: { layers: [{ name: "bath", thickness: 1e-4 }] },
    species: {
      H: { diffusivity: "(9e-9 m2/s)*(1 + x/(1 mm))", bulk: 100, charge: 1 },
      OH: { diffusivity: 5e-9, charge: -1 },
      SO4: { diffusivity: 1e-9, bulk: sulfate, charge: -2 },
      HSO4: { diffusivity: 1.4e-9, charge: -1 },
      ...more,
    },
    reactions: [
      { reactants: [], products: ["H", "OH"], equilibrium: 1 },
      { reactants: ["HSO4"], products: ["H", "SO4"], equilibrium: 10 },
    ],
    flow: { velocity: ["-x/(1 s)"] },
    boundaries: { right: { concentration: "bulk" } },
    study: { type: "transient", times: [1] },
  });
  const forms = new CellEquations(cell, PIECES).problem.terms.filter((term) => term.kind === "form" && term.kinked);
  expect(forms.length).toBeGreaterThan(3);
  for (const { of, integrand } of forms) {
    const evaluate = (values) => {
      const site = Object.assign(newSite(of.length), { x: 3e-5, nx: 1, wantsJacobian: true });
      const [residual, jacobian] = [new Float64Array(of.length), new Float64Array(of.length ** 2)];
      site.value.set(values);
      integrand(site, residual, jacobian);
      return { residual, jacobian };
    };
    const state = of.map((operand, k) => Math.cos(k * k) * (unknownOf(operand).name === "potential" ? 0.02 : 5));
    const { jacobian } = evaluate(state);
    state.forEach((value, j) => {
      const [ahead, behind] = [1, -1].map((sign) => evaluate(state.with(j, value + sign * 1e-4)).residual);
      of.forEach((_, i) => {
        const size = Math.max(
          ...jacobian.subarray(i * of.length, (i + 1) * of.length).map((each, k) => Math.abs(each * state[k])),
        );
        expect(Math.abs(((ahead[i] - behind[i]) / 2e-4 - jacobian[i * of.length + j]) * value)).toBeLessThanOrEqual(
          1e-7 * size,
        );
      });
    });
  }
});
