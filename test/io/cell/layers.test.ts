import { expect, test } from "vitest";
import { inspect, parseCase } from "../../../api/index.ts";
import { refusal } from "../case/refusal.ts";

const LAYERS = [
  { name: "film", thickness: "2 um" },
  { name: "bath", thickness: "100 um" },
];
const OPEN = [LAYERS[0], { name: "bath", thickness: "open" }];
const CELL = {
  materials: { "*": { conductivity: 1 } },
  electrodes: { left: { potential: 0.1 }, right: { potential: 0 } },
};
const SQUARE = {
  a: { outline: [[0, 0], [1, 0], { to: [1, 1], name: "right" }, [0, 1], { to: [0, 0], name: "left" }] },
};
const SPECIES = { species: { O: { diffusivity: 1e-9, bulk: 1 } } };

const inspected = (geometry, rest = {}) =>
  inspect(parseCase(JSON.stringify({ ...CELL, geometry: { layers: LAYERS, ...geometry }, ...rest })));

test("an inspection lists the layers, and the faces with their areas", () => {
  const found = inspected(
    { coordinates: "spherical", radius: 1, unit: "mm", layers: OPEN },
    {
      electrodes: { left: { potential: 0.1 } },
      probes: { far: [50] },
    },
  );
  expect(found).toMatchObject({
    coordinates: "spherical",
    layers: [
      { name: "film", thickness: 2e-6 },
      { name: "bath", thickness: null },
    ],
    faces: [
      { name: "left", x: 1e-3, area: expect.closeTo(4e-6 * Math.PI, 18) },
      { name: "film/bath", x: expect.closeTo(1.002e-3, 15) },
    ],
    probes: { far: [0.05, 0] },
    warnings: [],
  });
  expect(Object.keys(found.edges)).toEqual(["left", "film/bath", "right"]);
  expect(inspected({ area: "2 cm2" }).faces.map(({ area }) => area)).toEqual([2e-4, 2e-4, 2e-4]);
});

const thickness = (value) => ({ layers: [LAYERS[0], { name: "bath", thickness: value }] });
const onLeft = (left) => ({ electrodes: { left } });

test.each([
  [{ layers: [] }, {}, "geometry.layers", /no layer/],
  [{ layers: OPEN.toReversed() }, {}, "geometry.layers.0.thickness", /Only the last/],
  [thickness("-1 mm"), {}, "geometry.layers.1.thickness", /must be positive/],
  [thickness("infinite"), {}, "geometry.layers.1.thickness", /write open/],
  [thickness("open"), { parameters: { open: "1 mm" } }, "geometry.layers.1.thickness", /also a parameter/],
  [thickness("1e4 m"), {}, "geometry.layers.0.thickness", /limit/],
  [{ regions: SQUARE }, {}, "geometry.layers", /exclude each other/],
  [{ pixel: 1 }, {}, "geometry.pixel", /does not go with/],
  [{ coordinates: "axisymmetric" }, {}, "geometry.coordinates", /planar, cylindrical or spherical/],
  [{ radius: 1 }, {}, "geometry.radius", /cylindrical/],
  [{ depth: 1 }, {}, "geometry.depth", /"area"/],
  [{ coordinates: "spherical", radius: 1, area: 1 }, {}, "geometry.area", /whole sphere/],
  [{ coordinates: "spherical", radius: -1 }, {}, "geometry.radius", /negative/],
  [{ coordinates: "cylindrical" }, {}, "electrodes.left", /centre/],
  [{ layers: undefined, regions: SQUARE, area: 1 }, {}, "geometry.area", /"layers"/],
  [{ layers: undefined, regions: SQUARE, coordinates: "spherical" }, {}, "geometry.coordinates", /axisymmetric/],
  [{ layers: undefined, regions: SQUARE }, { probes: { p: [0.5] } }, "probes.p", /\[x, y\]/],
  [{}, { probes: { p: [0, 5] } }, "probes.p", /is \[x\].*decimal comma/],
  [{}, { probes: { p: [50] } }, "probes.p", /outside the layers.*102 µm/],
  [{ coordinates: "spherical", radius: "1 mm" }, { probes: { p: ["1 um"] } }, "probes.p", /x is the radius/],
  [{}, { materials: { "*": { conductivity: "1 S/m2*y" } } }, "materials.*.conductivity", /only the coordinate x/],
  [
    {},
    { materials: { "*": { conductivity: "1 S/m2*(x - 1 m)" } } },
    "materials.*.conductivity",
    /at x = [^,]*\. It must/,
  ],
  [{}, { boundaries: { left: { open: true } } }, "geometry.layers", /Only "right"/],
  [{ layers: OPEN }, {}, "electrodes.right", /is open/],
  [{ layers: OPEN }, onLeft({ potential: 1 }), "electrodes.left.potential", /No current can flow.*thickness/],
  [{ layers: OPEN }, onLeft({ current: 1 }), "electrodes.left.current", /no way out.*thickness/],
  [{}, { ...SPECIES, flow: { velocity: [1, 1] } }, "flow.velocity.1", /\[vx\]/],
  [{}, { ...SPECIES, flow: { channel: { velocity: 1, to: 1 } } }, "flow.channel", /two dimensions/],
  [{}, { ...SPECIES, flow: { velocity: [1] } }, "flow", /through a wall at x = 0\./],
  [{ coordinates: "spherical", radius: 1 }, { ...SPECIES, flow: { rotation: 1 } }, "flow.rotation", /planar/],
  [{ layers: OPEN }, { method: "fd", electrodes: { left: {}, "film/bath": {} }, ...SPECIES }, "method", /infinity/],
])("%j with %j is refused at %s", (geometry, rest, path, message) => {
  const error = refusal(() => inspected(geometry, rest));
  expect(error.message).toMatch(message);
  expect(error.path.join(".")).toBe(path);
});

test("a bare thickness or area that is probably not in metres gets a warning", () => {
  expect(
    inspected({ layers: [{ name: "bath", thickness: 100 }] }, { materials: { bath: { conductivity: 5 } } }).warnings,
  ).toEqual([expect.stringMatching(/100 m across, since bare coordinates are in metres/)]);
  expect(inspected({ unit: "um", area: 25 }).warnings).toEqual([expect.stringMatching(/bare area is in m²/)]);
});
