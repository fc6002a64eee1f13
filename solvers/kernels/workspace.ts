import { Arena, bytesOf } from "../../base/wasm.ts";
import { KERNEL_BASE64 } from "./binary.ts";
import type { Kernels } from "./kernels.ts";
import { plainKernels } from "./plain.ts";

/** 32 MiB. Pages that are never touched take no physical memory. */
const STANDING_DOUBLES = 2 ** 22;
/** The doubles on the shelf. */
export const SHELF_DOUBLES = 2 ** 20;

let compiled: WebAssembly.Module | null | undefined;
let standing: Kernels | undefined;
let outsize: WeakRef<Kernels> | undefined;
let simdAllowed = true;

function compile(): WebAssembly.Module | null {
  try {
    return new WebAssembly.Module(bytesOf(KERNEL_BASE64));
  } catch {
    // There is no WebAssembly or no SIMD, or a content security policy forbids compiling.
    return null;
  }
}

/** New SIMD kernels with room for `doubles`, or undefined where the platform cannot give them. */
export function simdKernels(doubles: number): Kernels | undefined {
  if (compiled === undefined) compiled = compile();
  if (compiled === null) return undefined;
  const arena = new Arena(8 * doubles);
  const { memory } = arena;
  if (!memory) return undefined;
  const { exports } = new WebAssembly.Instance(compiled, { host: { memory } });
  arena.foreign = exports;
  const [heap, integers] = [new Float64Array(memory.buffer, 0, doubles), new Int32Array(memory.buffer, 0, 2 * doubles)];
  return { ...exports, arena, heap, integers } as Kernels;
}

function create(doubles: number): Kernels {
  return (simdAllowed ? simdKernels(doubles) : undefined) ?? plainKernels(doubles);
}

/**
 * Kernels whose heap holds at least `doubles`, with arbitrary contents. The heap is scratch shared by all callers:
 * copy results out before anything else can ask for it. An outsize one is held weakly, so that it does not outlive the
 * large solve that needed it.
 */
export function workspace(doubles: number): Kernels {
  if (doubles <= STANDING_DOUBLES) {
    standing ??= create(STANDING_DOUBLES + SHELF_DOUBLES);
    return standing;
  }
  const previous = outsize?.deref();
  if (previous && previous.heap.length >= doubles) return previous;
  const kernels = create(Math.ceil(1.5 * doubles));
  outsize = new WeakRef(kernels);
  return kernels;
}

/** A part of the standing heap beyond the scratch, where the latest small factor stays between solves. */
export function shelf(doubles: number): Float64Array {
  return workspace(0).heap.subarray(STANDING_DOUBLES, STANDING_DOUBLES + doubles);
}

/** Chooses between the SIMD kernels and their fallback for all later work, so that the two can be compared. */
export function allowSimd(allowed: boolean): void {
  simdAllowed = allowed;
  standing = undefined;
  outsize = undefined;
}
