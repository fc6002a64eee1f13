import { expect, test } from "vitest";
import { summarise } from "../../../report/summary.ts";
import { D, flux, held, OR, run, transient } from "./cells.ts";

test("a steady summary gives fluxes, effectiveness and concentrations, and no potentials", () => {
  const text = summarise(run({ boundaries: { floor: flux({ O: "-1e-6 m/s*O" }), top: held({ O: 1 }) } }));
  expect(text).toMatch(/floor +O +-500 pmol\/s +0.5\n/);
  expect(text).toMatch(/middle +O +750 mmol\/m³/);
  expect(text).not.toMatch(/potential|less the bulk/);
});

test("a small drop is shown on its own, whatever the species is called", () => {
  const each = (value) => Object.fromEntries([["__proto__", value]]);
  const result = run({
    species: each({ diffusivity: D, bulk: 7200 }),
    boundaries: { floor: flux(each(-1e-10)), top: held(each(7200)) },
  });
  expect(summarise(result)).toMatch(/floor +__proto__ +7.1999999 kmol\/m³ +-100 µmol\/m³/);
});

test("an electrode's mean concentrations are shown", () => {
  const kinetics = { law: "redox", oxidized: "O", reduced: "R" };
  const result = run({
    species: OR,
    boundaries: { top: held({ O: 1, R: 0 }) },
    electrodes: { floor: { potential: 0, kinetics } },
  });
  expect(summarise(result)).toMatch(/mean concentration\nfloor +O +333\.3\d* mmol/);
});

test("a transient has a column for each flux and concentration", () => {
  const text = summarise(run({ boundaries: { floor: held({ O: 0 }) }, study: transient(0, 1) }));
  expect(text).toMatch(/time +flux O floor +\[O\] floor +\[O\] middle\n +0 s +singular/);
});
