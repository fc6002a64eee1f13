import { afterEach, expect, test, vi } from "vitest";
import { describeProgress, progressLog } from "../../cli/output.ts";

afterEach(() => vi.restoreAllMocks());

test("a log gets a line of progress after five seconds, and then every ten", () => {
  const lines = [];
  let now = 0;
  vi.spyOn(process, "uptime").mockImplementation(() => now / 1000);
  const show = progressLog((line) => lines.push(line));
  for (; now < 20_000; now += 100) show(describeProgress({ pass: 2, unknowns: 50, time: now / 1e6 }));
  expect(lines).toEqual([
    "progress: after 5 s, pass 2: 50 unknowns, at t = 5 ms",
    "progress: after 15 s, pass 2: 50 unknowns, at t = 15 ms",
  ]);
});
