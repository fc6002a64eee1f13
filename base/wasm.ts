/** Runs the functions that the build compiles to WebAssembly (see scripts/wasm). Only its output calls these. */

/** A whole number that fits 32 bits. It tells the compiler to use integer arithmetic. */
export type Int = number;

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;
type Compiled = (free: Int, ...values: number[]) => number;

/** 16 MiB. Pages that are never touched take no physical memory. */
const PAGES = 256;
/** Larger arguments are left to JavaScript, so that a large solve is not held in memory twice. */
const MOST_BYTES = 2 ** 23;
/** Address 0 stands for a missing array. */
const FIRST = 1024;

let host: { memory: WebAssembly.Memory } | undefined;
let views: Numbers[];
let free = FIRST;
let allowed = true;

/** Chooses between the compiled functions and their source for all later work, so that the two can be compared. */
export function allowWasm(allow: boolean): void {
  allowed = allow;
}

function instantiate(bytes: number[]): Compiled | null {
  try {
    const module = new WebAssembly.Module(new Uint8Array(bytes));
    if (!host) {
      host = { memory: new WebAssembly.Memory({ initial: PAGES, maximum: PAGES }) };
      const { buffer } = host.memory;
      views = [Float64Array, Float32Array, Int32Array, Uint8Array].map((View) => new View(buffer));
    }
    return new WebAssembly.Instance(module, { host, Math: Math as never }).exports.run as Compiled;
  } catch {
    // There is no WebAssembly or no SIMD, or a content security policy or `ulimit -v` forbids it.
    return null;
  }
}

export class Kernel {
  run: Compiled | null | undefined;

  constructor(private readonly code: () => number[]) {}

  /** Begins a call whose arrays hold so many bytes, if it can be made. */
  takes(bytes: Int): boolean {
    if (!allowed || bytes > MOST_BYTES) return false;
    if (this.run === undefined) this.run = instantiate(this.code());
    free = FIRST;
    return this.run !== null;
  }
}

/** Copies an array in and returns its address. `view` is its place in the list of views, and `shift` gives its bytes. */
export function copyIn(array: Numbers | null | undefined, view: Int, shift: Int): Int {
  if (!array) return 0;
  const address = free;
  views[view].set(array, address >> shift);
  free += ((array.length << shift) + 15) & -16;
  return address;
}

export function copyOut(array: Numbers | null | undefined, view: Int, shift: Int, address: Int): void {
  array?.set(views[view].subarray(address >> shift, (address >> shift) + array.length));
}

/** The first address after the arguments. */
export function firstFree(): Int {
  return free;
}
