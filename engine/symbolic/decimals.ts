import { printNumber } from '../../grammar/print';

/** Adds numbers as the decimals they were written in: 0.1 and 0.2 make 0.3, and 1.1 less 1 is 0.1. */
export function addDecimals(a: number, b: number): number {
  const total = a + b;
  if (Number.isInteger(total)) return total;
  const roundOff = 2 * Number.EPSILON * Math.max(Math.abs(a), Math.abs(b));
  const decimal = Math.abs(total) <= roundOff ? 0 : Number(total.toPrecision(12));
  return Math.abs(decimal - total) <= roundOff ? decimal : total;
}

/** Whether a few digits say it, round-off apart: true of 0.125, false of 1/3. */
export function isShortDecimal(value: number, digits = 6): boolean {
  return Math.abs(Number(value.toPrecision(digits)) - value) <= 4 * Number.EPSILON * Math.abs(value);
}

/** A number for reading, free of round-off: `0.04`, `3e7`, `2.5e-12`. */
export function decimalText(value: number): string {
  return printNumber(Number(value.toPrecision(14)));
}
