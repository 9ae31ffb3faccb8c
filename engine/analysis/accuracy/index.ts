export { PROMISED } from './discrepancy';
export type { ShownRate } from './quantities';
export { isVerified, runningVerified, runVerified, type Verification, verifying, withVerdict } from './verify';
