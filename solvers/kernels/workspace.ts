import { KERNEL_BASE64 } from "./binary.ts";
import type { Kernels } from "./kernels.ts";
import { PlainKernels } from "./plain.ts";

const PAGE_DOUBLES = 8192;
/** One page short of 4 GiB, so that no end address wraps to zero. */
const MOST_PAGES = 65535;
/** 32 MiB. Pages that are never touched take no physical memory. */
const STANDING_DOUBLES = 2 ** 22;

let compiled: WebAssembly.Module | null | undefined;
let standing: Kernels | undefined;
let outsize: WeakRef<Kernels> | undefined;
let simdAllowed = true;

function compile(): WebAssembly.Module | null {
  const text = atob(KERNEL_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(bytes);
  } catch {
    // There is no WebAssembly or no SIMD, or a content security policy forbids compiling.
    return null;
  }
}

/** New SIMD kernels with room for `doubles`, or undefined where the platform cannot give them. */
export function simdKernels(doubles: number): Kernels | undefined {
  if (compiled === undefined) compiled = compile();
  const pages = Math.max(1, Math.ceil(doubles / PAGE_DOUBLES));
  if (compiled === null || pages > MOST_PAGES) return undefined;
  let memory: WebAssembly.Memory;
  try {
    memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    // Engines reserve gigabytes of addresses for each memory, which `ulimit -v` on a cluster may refuse.
    return undefined;
  }
  const { exports } = new WebAssembly.Instance(compiled, { host: { memory } });
  return { ...exports, heap: new Float64Array(memory.buffer), integers: new Int32Array(memory.buffer) } as Kernels;
}

function create(doubles: number): Kernels {
  return (simdAllowed ? simdKernels(doubles) : undefined) ?? new PlainKernels(doubles);
}

/**
 * Kernels whose heap holds at least `doubles`, with arbitrary contents. The heap is scratch shared by all callers:
 * copy results out before anything else can ask for it.
 *
 * A memory is replaced and never grown, because growing detaches a buffer, after which V8 slows every typed-array
 * loop in the process. An outsize one is held weakly, so that it does not outlive the large solve that needed it.
 */
export function workspace(doubles: number): Kernels {
  if (doubles <= STANDING_DOUBLES) {
    standing ??= create(STANDING_DOUBLES);
    return standing;
  }
  const previous = outsize?.deref();
  if (previous && previous.heap.length >= doubles) return previous;
  const kernels = create(Math.ceil(1.5 * doubles));
  outsize = new WeakRef(kernels);
  return kernels;
}

/** Chooses between the SIMD kernels and their fallback for all later work, so that the two can be compared. */
export function allowSimd(allowed: boolean): void {
  simdAllowed = allowed;
  standing = undefined;
  outsize = undefined;
}
