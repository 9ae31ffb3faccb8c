import { patternOf } from '../linear/pattern';
import { SparseLu } from '../linear/sparse-lu';
import { InactiveStates } from './inactive-states';
import type { Jacobian } from './jacobian';
import type { LuKernels } from './lu-kernels';
import { alignedBytes, type Memory } from './memory';
import type { ComplexSolver, LinearSolver, Vector } from './system';
import { addressOf } from './vector';

export interface LinearContext {
  jacobian: Jacobian;
  /** Also of the extra unknowns, for which it is 0. */
  mass: Float64Array;
  memory: Memory;
  kernels: LuKernels | undefined;
}

/**
 * The fixed order is unsafe once elimination has made a pivot this much larger than the diagonal entry that it came
 * from: that entry's digits are lost. Unlike the size of the multipliers, this does not depend on the units of the states.
 */
const LARGEST_PIVOT_GROWTH = 1e4;

function isSafe(diagonalOverPivot: number): boolean {
  return diagonalOverPivot >= 1 / LARGEST_PIVOT_GROWTH && diagonalOverPivot < Infinity;
}

export class RealSolver implements LinearSolver {
  readonly factorsAddress: number;
  isPivoted = false;
  private readonly factors: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly inactive: InactiveStates | undefined;
  private pivoting: SparseLu | undefined;

  constructor(
    private readonly context: LinearContext,
    active: Uint8Array | undefined,
  ) {
    const { pattern, elimination } = context.jacobian;
    this.factors = context.memory.push(elimination.slotCount);
    this.factorsAddress = addressOf(this.factors);
    this.diagonal = context.memory.push(pattern.size);
    this.inactive = active && new InactiveStates(context.jacobian, active);
  }

  factor(shift: number): boolean {
    this.inactive?.follow();
    if (!this.assemble(shift)) return false;
    this.isPivoted = !this.factorInFixedOrder();
    return !this.isPivoted || this.factorWithPivoting(shift);
  }

  solve(b: Vector): void {
    this.inactive?.clearRightSide(b);
    this.solveAt(addressOf(b));
  }

  solveAt(address: number): void {
    const { jacobian, kernels, memory } = this.context;
    // Behind each vector there is room for the extra unknowns.
    for (let i = jacobian.stateCount; i < this.diagonal.length; i++) memory.numbers[address / 8 + i] = 0;
    if (this.isPivoted) this.pivoting!.solve(memory.numbers, address / 8);
    else kernels!.solve(this.factorsAddress, address);
  }

  /** False if the matrix is not finite. */
  private assemble(shift: number): boolean {
    const { jacobian, mass, memory } = this.context;
    const { factors, diagonal } = this;
    const notFinite = memory.loops.copyNegated(
      addressOf(jacobian.values),
      this.factorsAddress,
      alignedBytes(8 * factors.length),
    );
    for (let i = 0; i < diagonal.length; i++) diagonal[i] = factors[i] += shift * mass[i];
    this.inactive?.decouple(factors, diagonal);
    // The fault may have been in a state that takes no part.
    return !notFinite || factors.every(Number.isFinite);
  }

  private factorInFixedOrder(): boolean {
    const { factors, diagonal } = this;
    if (!this.context.kernels) return false;
    this.context.kernels.factor(this.factorsAddress, this.factorsAddress);
    for (let i = 0; i < diagonal.length; i++) if (!isSafe(Math.abs(diagonal[i] * factors[i]))) return false;
    return true;
  }

  private factorWithPivoting(shift: number): boolean {
    const { pattern, elimination } = this.context.jacobian;
    const lu = (this.pivoting ??= new SparseLu(pattern, elimination.order));
    this.assemble(shift);
    for (let entry = 0; entry < lu.matrix.length; entry++) lu.matrix[entry] = this.factors[elimination.slots[entry]];
    return lu.factor();
  }
}

/** Keeps each complex number as its real part followed by its imaginary part. */
export class InterleavedComplexSolver implements ComplexSolver {
  private readonly factors: Float64Array;
  private readonly unknowns: Float64Array;
  private pivoting: SparseLu | undefined;
  private isPivoted = false;

  constructor(private readonly context: LinearContext) {
    this.factors = context.memory.push(2 * context.jacobian.elimination.slotCount);
    this.unknowns = context.memory.push(2 * context.jacobian.pattern.size);
  }

  factor(shiftReal: number, shiftImaginary: number): boolean {
    this.isPivoted = !this.factorInFixedOrder(shiftReal, shiftImaginary);
    return !this.isPivoted || this.factorWithPivoting(shiftReal, shiftImaginary);
  }

  solve(real: Vector, imaginary: Vector): void {
    const { unknowns } = this;
    const { stateCount } = this.context.jacobian;
    for (let i = 0; i < stateCount; i++) {
      unknowns[2 * i] = real[i];
      unknowns[2 * i + 1] = imaginary[i];
    }
    for (let i = 2 * stateCount; i < unknowns.length; i++) unknowns[i] = 0;
    if (this.isPivoted) this.pivoting!.solve(unknowns);
    else this.context.kernels!.solveComplex(addressOf(this.factors), addressOf(unknowns));
    for (let i = 0; i < stateCount; i++) {
      real[i] = unknowns[2 * i];
      imaginary[i] = unknowns[2 * i + 1];
    }
  }

  private factorInFixedOrder(shiftReal: number, shiftImaginary: number): boolean {
    const { factors } = this;
    const { kernels, mass } = this.context;
    const { values } = this.context.jacobian;
    if (!kernels) return false;
    for (let slot = 0; slot < values.length; slot++) {
      if (!Number.isFinite(values[slot])) return false;
      factors[2 * slot] = -values[slot];
      factors[2 * slot + 1] = 0;
    }
    for (let i = 0; i < mass.length; i++) {
      factors[2 * i] += shiftReal * mass[i];
      factors[2 * i + 1] = shiftImaginary * mass[i];
    }
    kernels.factorComplex(addressOf(factors), addressOf(factors));
    for (let i = 0; i < mass.length; i++) {
      const diagonal = Math.abs(shiftReal * mass[i] - values[i]) + Math.abs(shiftImaginary * mass[i]);
      if (!isSafe(diagonal * (Math.abs(factors[2 * i]) + Math.abs(factors[2 * i + 1])))) return false;
    }
    return true;
  }

  /** As a real system of twice the size. Each of its rows ends with the entry that ties the two parts together. */
  private factorWithPivoting(shiftReal: number, shiftImaginary: number): boolean {
    const { mass } = this.context;
    const { pattern, elimination, values } = this.context.jacobian;
    const { matrix } = (this.pivoting ??= doubledLu(this.context.jacobian));
    let entry = 0;
    for (let row = 0; row < pattern.size; row++) {
      for (let sign = -1; sign <= 1; sign += 2) {
        matrix[entry++] = shiftReal * mass[row] - values[row];
        for (let at = pattern.rowStart[row] + 1; at < pattern.rowStart[row + 1]; at++) {
          matrix[entry++] = -values[elimination.slots[at]];
        }
        matrix[entry++] = sign * shiftImaginary * mass[row];
      }
    }
    return this.pivoting.factor();
  }
}

function doubledLu({ pattern, elimination }: Jacobian): SparseLu {
  const rows = Array.from({ length: 2 * pattern.size }, (_, doubled) => {
    const [row, part] = [doubled >> 1, doubled & 1];
    const columns = pattern.columns.subarray(pattern.rowStart[row], pattern.rowStart[row + 1]);
    return Array.from(columns, (column) => 2 * column + part).concat(doubled ^ 1);
  });
  const order = Int32Array.from(rows, (_, doubled) => 2 * elimination.order[doubled >> 1] + (doubled & 1));
  return new SparseLu(patternOf(rows), order);
}
