/** Runs the functions that the build compiles to WebAssembly (see scripts/wasm). */

/** A whole number that fits 32 bits. It tells the compiler to use integer arithmetic. */
export type Int = number;

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;
type Compiled = (free: Int, ...values: number[]) => number;

interface View<Kind> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): Kind;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Kind;
}

const PAGE = 2 ** 16;
/** One page short of 4 GiB, so that no end address wraps to zero. */
const MOST_PAGES = 65535;
/** Larger arguments are left to JavaScript, so that a large solve is not held in memory twice. */
export const MOST_COPIED = 2 ** 23;
/** Making an arena takes milliseconds, which is longer than copying so many bytes for each call. */
const LEAST_OWN = 2 ** 21;
/** Address 0 stands for a missing array. */
const FIRST = 1024;

let standing: StandingArena | undefined;
let allowed = true;
let givesMemory: boolean | undefined;

/** Chooses between the compiled functions and their source for all later work, so that the two can be compared. */
export function allowWasm(allow: boolean): void {
  allowed = allow;
}

/**
 * Compiled code leaves a call to its source by throwing this, when it lacks room or the source would throw. A trap is
 * another matter: it shows a fault in a kernel or in the compiler, and nothing catches it.
 */
export class HandOver extends Error {}

function handOver(): never {
  throw new HandOver("A compiled function could not finish its work.");
}

function memoryOf(bytes: number): WebAssembly.Memory | undefined {
  const pages = Math.ceil(bytes / PAGE);
  if (pages > MOST_PAGES || givesMemory === false) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    givesMemory = true;
    return memory;
  } catch {
    // There is no WebAssembly, or `ulimit -v` refuses the gigabytes of addresses that engines reserve for a memory.
    // Each refusal costs several collections, so a platform that has never given one is not asked again.
    givesMemory ??= false;
    return undefined;
  }
}

/**
 * A memory whose arrays compiled functions use in place. It lives as long as any of them, and pages that are never
 * touched cost nothing. It is never grown: that detaches a buffer, after which V8 slows every typed-array loop.
 */
export class Arena {
  /** Undefined where the platform cannot give one. Arrays are then ordinary, and functions run as JavaScript. */
  readonly memory: WebAssembly.Memory | undefined;
  /** What compiled code calls for the methods of an interface. */
  foreign: WebAssembly.ModuleImports = {};
  /** A call's copied arguments and its own arrays lie beyond the arena's. This is their first free address. */
  free = 0;
  private readonly buffer: ArrayBuffer | undefined;
  private readonly end: number;
  /** Arrays are taken from below and borrowed from above. These bound the room between. */
  private used = FIRST;
  private top: number;
  private lowestTop: number;
  private readonly mostCopied: number;
  private readonly views: Numbers[] = [];
  private readonly functions = new Map<Kernel, Compiled | null>();

  constructor(bytes: number, mostCopied = MOST_COPIED) {
    this.end = FIRST + 16 * Math.ceil(bytes / 16);
    this.top = this.end;
    this.lowestTop = this.end;
    this.mostCopied = mostCopied;
    this.memory = memoryOf(this.end + mostCopied + MOST_COPIED);
    const buffer = this.memory?.buffer;
    if (buffer) this.views = [Float64Array, Float32Array, Int32Array, Uint8Array].map((Kind) => new Kind(buffer));
    this.buffer = bytes > 0 ? buffer : undefined;
  }

  /** Zeros in the arena, or in an ordinary array once that is full. */
  take<Kind>(Kind: View<Kind>, length: number): Kind {
    const { used, buffer } = this;
    const next = used + 16 * Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 16);
    if (!buffer || next > this.lowestTop) return new Kind(length);
    this.used = next;
    return new Kind(buffer, used, length);
  }

  /** As `take`, but the array may hold anything, and lasts only until the `lend` in which it was borrowed ends. */
  borrow<Kind>(Kind: View<Kind>, length: number): Kind {
    const top = this.top - 16 * Math.ceil((length * Kind.BYTES_PER_ELEMENT) / 16);
    if (!this.buffer || top < this.used) return new Kind(length);
    this.top = top;
    this.lowestTop = Math.min(this.lowestTop, top);
    return new Kind(this.buffer, top, length);
  }

  /** Later work reuses the pages that this work borrows. The collector would free them too late. */
  lend<Result>(work: () => Result): Result {
    const { top } = this;
    const result = work();
    this.top = top;
    return result;
  }

  // Only the compiler's output calls the rest.

  /** The bytes of an argument that must be copied. */
  outside(array: Numbers | null | undefined): number {
    return !array || this.holds(array) ? 0 : array.byteLength;
  }

  /** Begins a call that copies so many bytes, if it can be made. */
  begin(kernel: Kernel, bytes: number): Compiled | null {
    if (!allowed || !this.memory || bytes > this.mostCopied) return null;
    let run = this.functions.get(kernel);
    if (run === undefined) {
      run = kernel.instantiate({ host: { memory: this.memory, handOver }, Math: Math as never, foreign: this.foreign });
      this.functions.set(kernel, run);
    }
    this.free = this.end;
    return run;
  }

  /** An array's address. `view` is its place in the list of views, and `shift` gives its bytes. */
  copyIn(array: Numbers | null | undefined, view: Int, shift: Int): number {
    if (!array) return 0;
    if (this.holds(array)) return array.byteOffset;
    const address = this.free;
    this.views[view].set(array, address >>> shift);
    this.free += ((array.length << shift) + 15) & -16;
    return address;
  }

  copyOut(array: Numbers | null | undefined, view: Int, shift: Int, address: number): void {
    if (address >= this.end)
      array?.set(this.views[view].subarray(address >>> shift, (address >>> shift) + array.length));
  }

  protected holds(array: Numbers): boolean {
    return this.buffer !== undefined && array.buffer === this.buffer;
  }
}

/** Where functions run that name no arena. Most of their arguments are small, and asking one for its buffer is slow. */
class StandingArena extends Arena {
  private readonly tables = new Set<Numbers>();

  /** Its own room is never freed, so that is kept for tables. */
  override take<Kind>(Kind: View<Kind>, length: number): Kind {
    return new Kind(length);
  }

  override borrow<Kind>(Kind: View<Kind>, length: number): Kind {
    return new Kind(length);
  }

  table(length: Int): Float64Array {
    const array = super.take<Float64Array>(Float64Array, length);
    if (array.buffer === this.memory?.buffer) this.tables.add(array);
    return array;
  }

  protected override holds(array: Numbers): boolean {
    return this.tables.has(array);
  }
}

export function standingArena(): StandingArena {
  standing ??= new StandingArena(MOST_COPIED);
  return standing;
}

/** An arena for arrays of so many bytes. Small ones stay ordinary arrays, and are copied for each call. */
export function arenaOf(bytes: number): Arena {
  return bytes > LEAST_OWN ? new Arena(bytes) : standingArena();
}

/** Zeros that functions with no arena use in place. They are never freed, so they are for tables and scratch. */
export function lasting(length: Int): Float64Array {
  return standingArena().table(length);
}

/** Decodes base64. A loop in JavaScript is slow before it is optimised, so Node's own decoder is used where there is one. */
export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const native = (globalThis as { Buffer?: { from(text: string, code: string): Uint8Array<ArrayBuffer> } }).Buffer;
  return native?.from(base64, "base64") ?? Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

export class Kernel {
  private module: WebAssembly.Module | undefined;

  constructor(private readonly code: string) {}

  instantiate(imports: WebAssembly.Imports): Compiled | null {
    try {
      this.module ??= new WebAssembly.Module(bytesOf(this.code));
    } catch {
      // There is no SIMD, or a content security policy forbids compiling.
      return null;
    }
    return new WebAssembly.Instance(this.module, imports).exports.run as Compiled;
  }
}
