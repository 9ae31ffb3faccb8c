import {
  type CompareRequest,
  compareSolvers,
  type Comparison,
  modelEigenvalues,
  type ScaledEigenvalue,
  scaledEigenvalues,
  type StabilityRegion,
  stabilityRegions,
} from '../../engine/compare';
import type { JobContext } from './protocol';

/** Shares the comparison so far after each solver. */
export function compare(request: CompareRequest, context: JobContext<Comparison>): Comparison {
  return compareSolvers(context.simulator, request, context.monitor, (soFar) => void context.share(soFar));
}

export interface Stability {
  solver: string;
  regions: StabilityRegion[];
  eigenvalues: ScaledEigenvalue[];
}

/** Each solver's region, with the model's eigenvalues times the steps that this solver took. */
export function stability(request: CompareRequest, { simulator, monitor }: JobContext): Stability[] {
  const { results } = compareSolvers(simulator, request, monitor);
  const spectra = modelEigenvalues(simulator, request, monitor);
  return results.map((result) => ({
    solver: result.solver,
    regions: stabilityRegions(result.method),
    eigenvalues: scaledEigenvalues(result, spectra),
  }));
}
