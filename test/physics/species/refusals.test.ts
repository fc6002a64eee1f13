import { expect, test } from "vitest";
import { InputError } from "../../../base/errors.ts";
import { D, flux, held, OR, run, TWO_POOLS, transient } from "./cells.ts";

const top = held({ O: 1 });
const endless = {
  coordinates: "axisymmetric",
  regions: { bath: { outline: [[0, 0], [1, 0], { to: [0, 1], center: [0, 0], open: true }] } },
};

function refusal(spec) {
  let passes = 0;
  try {
    run(spec, { onProgress: () => passes++ });
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return { message: error.message, passes };
  }
  throw new Error("It gave a result.");
}

test.each([
  ["an unknown species", { boundaries: { floor: flux({ Ox: 1 }) } }, /no species "Ox"/],
  ["one in an expression", { boundaries: { floor: flux({ O: "-1 m/s*Red" }) } }, /"Red" is not/],
  ["a lone flux", { boundaries: { floor: flux({ O: -1e-7 }) } }, /100 pmol\/s would go missing/],
  ["a slight excess", { boundaries: { floor: flux({ O: -1e-7 }), top: flux({ O: 1.0001e-7 }) } }, /would pile up/],
  [
    "fluxes that balance only between two pools",
    { geometry: TWO_POOLS, probes: {}, boundaries: { a: flux({ O: 1e-12 }), b: flux({ O: -1e-12 }) } },
    /do not balance/,
  ],
  [
    "a flux that is no number",
    { boundaries: { floor: flux({ O: "1 mol/m2/s*ln(x/(1 mm) - 0.5)" }), top } },
    /not a finite/,
  ],
  ["time in a steady flux", { boundaries: { floor: flux({ O: "1 mol/m2/s2*t" }) } }, /use a transient/],
  ["concentrations that clash", { boundaries: { side: held({ O: 0 }), top } }, /would be infinite/],
  ["modes of an endless solution", { geometry: endless, study: { type: "modes" } }, /not in modes/],
])("%s is refused before any solve", (_, spec, cause) => {
  expect(refusal(spec)).toEqual({ message: expect.stringMatching(cause), passes: 0 });
});

test.each([
  ["an uneven flux", { boundaries: { floor: flux({ O: "-1e-4 mol/m3/s*x" }) } }, /would go missing/],
  [
    "a product with no way out",
    { species: OR, boundaries: { floor: flux({ O: "-1e-6 m/s*O", R: "1e-6 m/s*O" }), top } },
    /"R" do not balance/,
  ],
  ["a demand just past the limit", { boundaries: { floor: flux({ O: -1.001e-6 }), top } }, /would be negative/],
  ["the same on a grid", { method: "fd", boundaries: { floor: flux({ O: -1.001e-6 }), top } }, /would be negative/],
  [
    "the least demand on an absent species",
    { species: { O: { diffusivity: D } }, boundaries: { floor: flux({ O: -1e-15 }), top: held({ O: 0 }) } },
    /would be negative/,
  ],
  ["a flux that feeds itself", { boundaries: { floor: flux({ O: "1e-5 m/s*O" }), top } }, /Check the flux's sign/],
  ["a demand kept up too long", { boundaries: { floor: flux({ O: -1e-5 }) }, study: transient(1, 100) }, /negative/],
  [
    "one that is made good before the time asked for",
    { tolerance: 1e-2, boundaries: { floor: flux({ O: "-1e-4 mol/m2/s*cos(t/(1 s))" }) }, study: transient(4.7) },
    /negative by t =/,
  ],
])("%s is refused", (_, spec, cause) => {
  expect(refusal(spec).message).toMatch(cause);
});
