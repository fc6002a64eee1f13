import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import tsconfig from "./tsconfig.json" with { type: "json" };

export default defineConfig({
  plugins: [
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
  // These guard against hangs on a busy machine. Speed is measured in bench/.
  test: { include: ["test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
