import { expect, test } from "vitest";
import { generateBinaryModule } from "../../../solvers/kernels/generate.ts";

test("the committed WebAssembly is what its source assembles to", async () => {
  await expect(await generateBinaryModule()).toMatchFileSnapshot("../../../solvers/kernels/binary.ts");
});
