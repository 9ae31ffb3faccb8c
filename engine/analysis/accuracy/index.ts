export { untilAgreed } from './agreement';
export { PROMISED } from './discrepancy';
export type { ShownRate } from './quantities';
export {
  isVerified,
  observeVerified,
  runningVerified,
  runVerified,
  type Verification,
  verify,
  verifying,
  withVerdict,
} from './verify';
