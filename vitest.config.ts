import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { compileKernels } from "./scripts/wasm/plugin.ts";
import tsconfig from "./tsconfig.json" with { type: "json" };

const MOCKING = [
  "test/examples.test.ts",
  "test/release/sweep-folder.test.ts",
  "test/reliability/writes.test.ts",
  "test/solvers/kernels/kernels.test.ts",
];

export default defineConfig({
  plugins: [
    { name: "wasm", enforce: "pre", transform: compileKernels },
    {
      name: "yaml-as-text",
      transform: (text, id) => (id.endsWith(".yaml") ? `export default ${JSON.stringify(text)};` : undefined),
    },
  ],
  resolve: {
    // The examples import the package by its public names.
    alias: Object.entries(tsconfig.compilerOptions.paths).map(([name, [file]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(file, import.meta.url)),
    })),
  },
  test: {
    // All cores, where the default leaves one idle.
    maxWorkers: "100%",
    // These guard against hangs on a busy machine. Speed is measured in bench/.
    testTimeout: 180_000,
    hookTimeout: 240_000,
    globalSetup: "test/scratch.ts",
    projects: [
      // Sharing modules between files saves loading and compiling the engine for each.
      { extends: true, test: { name: "shared", include: ["test/**/*.test.ts"], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: "isolated", include: MOCKING } },
    ],
  },
});
