/** `node --import tsx --import ./scripts/wasm/register.ts FILE` runs the source with its kernels compiled. */
import { register } from "node:module";

register("./hooks.ts", import.meta.url);
