// A fast couple's current is a large rate constant times a tiny departure from equilibrium, which no interpolation in time
// holds to many digits. So its current density j is an unknown of its own, and the law is its equation:
//
//     delay · j / nF = w_R Γ_R − w_O Γ_O

import { valueAt, type WeakForm, weakForm } from "../../forms/terms.ts";
import { FARADAY } from "../constants.ts";
import type { Exchange } from "../kinetics/exchange.ts";
import { CoupleKinetics } from "../kinetics/laws/adsorbed.ts";
import { Coupling } from "../local/coupling.ts";
import { FormulasAtPoint } from "../local/formula.ts";
import { boundTo } from "../local/model.ts";
import { localThermalVoltage } from "../local/thermal.ts";
import type { Reaction } from "../model.ts";
import type { AdsorbentForms } from "./balance.ts";
import type { AdsorbedCouple } from "./model.ts";
import { slowestPaceOf } from "./sizes.ts";

/** A couple that must pass no current at the first instant is made this many times slower than the study. */
const BLOCKED_SLOWDOWN = 1e12;

/** The equation of a couple's current density. It passes none at the first instant if it `startsBlocked`. */
export function coupleEquation(
  forms: AdsorbentForms,
  { potentials, over }: Exchange,
  { equilibrium, adsorbs = [] }: Reaction,
  couple: AdsorbedCouple,
  startsBlocked: boolean,
): WeakForm {
  const { cell, state, regularisation } = forms.setting;
  const { area, point } = forms.adsorbent;
  const { electrons, amounts, activities, k0 } = couple;
  const coupling = new Coupling(state);
  const formal = boundTo(coupling, equilibrium);
  const kinetics = new CoupleKinetics(
    {
      electrons,
      k0: boundTo(coupling, k0),
      alphaC: boundTo(coupling, couple.alphaC),
      reorganization: boundTo(coupling, couple.reorganization),
    },
    boundTo(coupling, localThermalVoltage(cell)),
  );
  // A multiple of this equation is added to the balance of each adsorbate. That changes no solution, but gives those
  // balances the diagonal that a factorisation with no pivoting needs in a steady state.
  // A larger multiple would swell the norms in which errors are estimated.
  const pace = Math.min(slowestPaceOf(cell), k0 === undefined ? Number.POSITIVE_INFINITY : valueAt(k0, ...point));
  const balances = forms.rowsOf(adsorbs);
  const rows = Float64Array.from([0, 0, 1, ...balances.map(([moles]) => pace * electrons * moles)]);
  const leading = [...potentials, ...state.of(couple.current).of, ...balances.map(([, operand]) => operand)];
  const here = new FormulasAtPoint(amounts, (variable) => state.of(variable), leading);
  const n = here.of.length;
  const [byOxidized, byReduced, gradient] = [0, 1, 2].map(() => new Float64Array(n));
  const charge = electrons * FARADAY;
  const form = weakForm({
    over,
    of: here.of,
    kinked: "edge" in forms.adsorbent.place,
    integrand(at, residual, jacobian) {
      const { x, y, level, deviation, value } = at;
      here.load(at);
      for (let j = 0; j < n; j++) byOxidized[j] = byReduced[j] = 0;
      const oxidized = here.evaluate(0, byOxidized);
      const reduced = here.evaluate(1, byReduced);
      kinetics.set(level[1] - level[0] - valueAt(formal, x, y) + (deviation[1] - deviation[0]), x, y);
      const { ofOxidized, ofReduced, shifting } = kinetics;
      const { isStart, ceiling } = regularisation.now;
      const least = isStart && k0 !== undefined ? 0 : ceiling / regularisation.ceiling;
      const blocking = isStart && startsBlocked ? BLOCKED_SLOWDOWN / regularisation.transportSpeed : 0;
      const delay = kinetics.delay + blocking + least * (ofOxidized * activities[0] + ofReduced * activities[1]);
      const wetted = valueAt(area, x, y);
      const imbalance = (delay * value[2]) / charge - (ofReduced * reduced - ofOxidized * oxidized);
      for (let i = 2; i < rows.length; i++) residual[i] = wetted * rows[i] * imbalance;
      if (at.wantsJacobian === false) return;
      for (let j = 0; j < n; j++) gradient[j] = ofOxidized * byOxidized[j] - ofReduced * byReduced[j];
      const delaySlope = kinetics.delaySlope + least * shifting * (activities[1] - activities[0]);
      gradient[1] = (delaySlope * value[2]) / charge - shifting * (reduced + oxidized);
      gradient[0] = -gradient[1];
      gradient[2] = delay / charge;
      for (let i = 2; i < rows.length; i++)
        for (let j = 0; j < n; j++) jacobian[i * n + j] = wetted * rows[i] * gradient[j];
    },
  });
  return coupling.form(form);
}
