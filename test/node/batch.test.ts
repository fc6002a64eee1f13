import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { Memory, solve } from "../../api/index.ts";
import { Batch } from "../../node/batch/index.ts";
import { linesOf } from "../../node/batch/lines.ts";

const folder = mkdtempSync(join(tmpdir(), "galvafem-"));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const SLAB = `parameters: { L: 1 mm, kappa: 2 S/m }
geometry: { layers: [{ name: bath, thickness: L }] }
materials: { bath: { conductivity: kappa } }
electrodes: { left: { current: 1 }, right: { potential: 0 } }`;
const slab = parse(SLAB);
const file = saved("slab.yaml", SLAB);

const ask = (batch, line) => batch.answer(Buffer.from(typeof line === "string" ? line : JSON.stringify(line)));

describe("lines", () => {
  /** Hands a text over in pieces of one size, as a pipe may. */
  function split(text, piece, limit) {
    const all = Buffer.from(text);
    let at = 0;
    const read = (bytes, offset) => {
      const count = all.copy(bytes, offset, at, Math.min(all.length, at + piece));
      at += count;
      return count;
    };
    return Array.from(linesOf(read, limit), (line) => line && Buffer.from(line).toString());
  }

  test.each([1, 3, 1000, 2 ** 16, 1e6])("are the same in pieces of %i bytes", (piece) => {
    const limit = piece < 1000 ? 10 : 150_000;
    const [full, over] = [limit, limit + 1].map((length) => "x".repeat(length));
    const text = ["µa", "", full, over, "b", over.repeat(3), "c"].join("\n");
    const lines = ["µa", "", full, null, "b", null, "c"];
    expect(split(text, piece, limit)).toEqual(lines);
    expect(split(`${text}\n`, piece, limit)).toEqual(lines);
    expect(split(`a\n${over}`, piece, limit)).toEqual(["a", null]);
  });
});

test.each([
  [{}, 1 / 2],
  [{ L: "3 mm" }, 3 / 2],
  [{ set: { kappa: 4 }, L: 0.002 }, 2 / 4],
  [{ parameters: { kappa: 5 } }, 1 / 5],
  [{ case: file, set: { kappa: 8 } }, 1 / 8],
  [{ case: slab, set: { L: 0.005 }, tolerance: 1e-6 }, 5 / 2],
  [{ ...slab, parameters: { L: 0.007, kappa: 1 } }, 7],
])("the line %j gives its own resistance, and its id", (line, milliohms) => {
  const batch = new Batch(file, {});
  ask(batch, { L: 1, kappa: 100 });
  const { id, electrodes } = ask(batch, { ...line, id: ["run", 3] });
  expect(id).toEqual(["run", 3]);
  expect(1000 * electrodes.left.potential).toBeCloseTo(milliohms, 9);
});

test("a line replaces the batch's own values, and a parameter wins over a key of the line", () => {
  const batch = new Batch(saved("id.yaml", SLAB.replaceAll("kappa", "id")), { set: { L: "4 mm", id: "4" } });
  expect(ask(batch, {}).electrodes.left.potential).toBeCloseTo(1e-3, 12);
  const answer = ask(batch, { id: 8 });
  expect([answer.id, answer.electrodes.left.potential]).toEqual([undefined, expect.closeTo(0.5e-3, 12)]);
});

test.each([
  ['{"L": 1, "kapa": 2}', /^<stdin>:2:18: kapa: The case has no parameter "kapa".*"kappa"/],
  ['{"set": {"L": "1 V"}}', /^<stdin>:2:15: set.L: .*length/],
  ['{"parameters": {"L": null}}', /^<stdin>:2:22: parameters.L: /],
  ['{"L": NaN}', /^<stdin>:2:7: L: /],
  ['{"tolerance": 2}', /^<stdin>:2:15: tolerance: /],
  ['{"set": [1]}', /^<stdin>:2:2: set: Expected a value for each name/],
  ['{"case": 3}', /^<stdin>:2:10: case: Expected a whole case/],
  ['{"case": "a.yaml", "L": 1}', /^<stdin>:2:20: L: "L" does not go with "case"/],
  ['{"case": "lost.yaml"}', /^lost.yaml: There is no such file/],
  ['{"case": {"geometry": {"layer": []}}}', /^<stdin>:2:24: case.geometry.layer: /],
  ['{"geometry": {"layer": []}}', /^<stdin>:2:15: geometry.layer: /],
  ['{"kappa": -1}', /slab.yaml:3:36: materials.bath.conductivity: /],
  ['{"L": 1, "L": 2}', /^<stdin>:2:10: L: .*twice/],
  ['{"L": 1', /^<stdin>:2:\d+: /],
  ["[1, 2]", /^<stdin>:2: Expected a JSON object/],
  ["L: 1", /^<stdin>:2: Expected a JSON object/],
  ["set: { L: 1 }", /^<stdin>:2: Expected a JSON object/],
])("%s is answered with the place of its mistake, and the batch goes on", (line, message) => {
  const batch = new Batch(file, {});
  expect(ask(batch, " \r")).toBeUndefined();
  expect(ask(batch, line)).toEqual({
    format: 1,
    error: expect.stringMatching(message),
    kind: "input",
    place: expect.any(Object),
  });
  expect(ask(batch, {}).electrodes.left.potential).toBeCloseTo(0.5e-3, 12);
});

test("a line without a case, one that is too long and a failed solve each say so", () => {
  const batch = new Batch(undefined, {});
  expect(ask(batch, { L: 1, id: 7 })).toMatchObject({ id: 7, error: expect.stringContaining("has no case") });
  expect(batch.answer(null).error).toMatch(/^<stdin>:2: The line is past the limit of 8 MiB/);
  expect(ask(batch, { case: file, tolerance: 1e-17 })).toMatchObject({ kind: "solve", place: { line: 3 } });
});

test("a cell with two steady states gives the same one after any line", () => {
  const kinetics = { law: "formula", i: "1000*eta*exp(-abs(eta)/0.05) + 0.1*eta" };
  const spec = {
    parameters: { E: 0.1 },
    geometry: { layers: [{ name: "bath", thickness: 0.04 }] },
    materials: { bath: { conductivity: 1 } },
    electrodes: { left: { potential: "E", kinetics }, right: { potential: 0 } },
  };
  const after = (first, solveFor) => [first, 0.6].map((E) => solveFor(E).electrodes.left.current)[1];
  const followed = [0.4, 1].map((first) => {
    const memory = new Memory();
    return after(first, (E) => solve(spec, { set: { E }, memory }));
  });
  expect(followed[0] / followed[1]).toBeGreaterThan(10);
  const fresh = solve(spec, { set: { E: 0.6 } }).electrodes.left.current;
  for (const first of [0.4, 1]) {
    const batch = new Batch(undefined, {});
    expect(after(first, (E) => ask(batch, { case: spec, set: { E } }))).toBe(fresh);
  }
});
