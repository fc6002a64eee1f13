import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { inspect, parseCase } from "../../api/index.ts";
import { guessElectrodes } from "../../web/worker/electrodes.ts";
import { starterFor } from "../../web/worker/starter.ts";
import { svg } from "../io/drawing/shapes.ts";
import { tiff } from "../io/image/tiffs.ts";

test.each([
  ["bath wall Cathode_1 leftAnode Cathode_2", "leftAnode", "Cathode_1 Cathode_2"],
  ["outline RE CE WE", "WE", "CE"],
  ["bath panel anode", "anode", "panel"],
  ["walls a b", "a", "b"],
])("of the edges %s, the electrodes are %s and %s", (...lists) => {
  const [names, high, low] = lists.map((list) => list.split(" "));
  expect(guessElectrodes(names)).toEqual([high, low]);
});

const started = (file, bytes) => inspect(parseCase(starterFor(file, bytes)), { readFile: () => bytes });

test("a TIFF of 16 bits that was never segmented starts a case that is split at mid-grey", () => {
  const { porosity } = started("a.tif", tiff("grey-16-big-endian"));
  expect(porosity).toBe(started("a.tif", tiff("grey-packbits")).porosity);
  expect(porosity).toBeCloseTo(0.5, 0);
});

test("a compressed drawing starts a case with the electrodes that its groups name", () => {
  const ends = '<g id="cathode"><line id="a" x1="4" x2="4" y2="1"/></g><line id="anode" y2="1"/>';
  const { electrodes } = started("a.svgz", gzipSync(svg(`<rect id="bath" width="4" height="1"/>${ends}`)));
  expect(Object.keys(electrodes)).toEqual(["anode", "cathode"]);
});
