export { stiffnessDiagnostics } from './diagnostics';
export { analyseStiffness } from './report';
export type * from './types';
export { stiffnessCost, stiffnessRows, stiffnessSummary, timeText } from './wording';
