import type { Vector } from './system';
import { ABSOLUTE, type Address } from './wasm/straight-line';

const PAGE = 65_536;
/** SIMD takes numbers in pairs. */
const ALIGNMENT = 16;

export function alignedBytes(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

/** Plans the part of memory whose addresses are written into the kernels. */
export class Layout {
  /** Address 0 stays free, which tells an ordinary array, with its `byteOffset` of 0, from a vector. */
  end = ALIGNMENT;

  reserve(bytes: number): number {
    const address = alignedBytes(this.end);
    this.end = address + alignedBytes(bytes);
    return address;
  }

  /** Room for one number. */
  slot(): Address {
    this.end += 8;
    return { base: ABSOLUTE, offset: this.end - 8 };
  }
}

/**
 * A system's linear memory: what the layout planned, and then a stack. It never grows, since that would detach the
 * views that were handed out. The operating system supplies only the pages that are used.
 */
export class Memory {
  readonly wasm: WebAssembly.Memory;
  /** All of it. */
  readonly numbers: Float64Array;
  private readonly buffer: ArrayBuffer;
  private top: number;

  constructor(layout: Layout, stackBytes: number) {
    this.top = alignedBytes(layout.end);
    const pages = Math.ceil((this.top + stackBytes) / PAGE);
    this.wasm = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.buffer = this.wasm.buffer;
    this.numbers = new Float64Array(this.buffer);
  }

  view(address: number, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }

  writeIntegers(address: number, integers: Int32Array): void {
    new Int32Array(this.buffer, address, integers.length).set(integers);
  }

  /** `length` zeros from the stack, at the start of `room` zeros. */
  push(length: number, room = length): Float64Array {
    const address = this.top;
    const end = address + alignedBytes(8 * Math.max(room, 1));
    if (end > this.buffer.byteLength) throw new RangeError('The system has no room for another vector or solver.');
    this.top = end;
    this.numbers.fill(0, address / 8, end / 8);
    return this.view(address, length);
  }

  mark(): number {
    return this.top;
  }

  release(mark: number): void {
    this.top = Math.min(this.top, mark);
  }
}

export function addressOf(vector: Vector): number {
  const address = vector.byteOffset;
  if (address === 0) throw new TypeError('The kernels take only vectors from System.vector().');
  return address;
}
