import type { RunRequest } from '../../engine/run/types';
import { findSolver } from '../../engine/solvers/catalogue';
import type { Outline } from '../../jobs/panel/outline';
import type { Saved } from './saved';

const RUN_OPTIONS = ['solver', 'end', 'rtol', 'atol', 'step'] as const;

export const NO_OVERRIDES = {
  solver: undefined,
  end: undefined,
  rtol: undefined,
  atol: undefined,
  step: undefined,
  values: [],
} satisfies Partial<Saved>;

function valuesByName(outline: Outline): Map<string, number> {
  return new Map(outline.inputs.map(({ name, value }) => [name, value]));
}

/** For each kind of line in the study, the panel's choices that override it, as they are when they do not. */
const FOLLOWING_STUDY = [
  ['plots', { hidden: [], against: undefined, displayUnits: undefined }],
  ['sweep', { sweep: undefined, continuation: undefined }],
  ['fit', { fitted: undefined }],
  ['data', { data: undefined }],
] satisfies [keyof Outline['study'], Partial<Saved>][];

/** A line that has only moved says the same. */
function wordingOf(lines: readonly object[]): string {
  return JSON.stringify(lines.map((line) => ({ ...line, place: undefined })));
}

function endedOverrides(before: Outline, after: Outline): Partial<Saved> {
  const options = RUN_OPTIONS.filter((option) => !Object.is(before.written[option], after.written[option]));
  const study = FOLLOWING_STUDY.filter(([kind]) => wordingOf(before.study[kind]) !== wordingOf(after.study[kind]));
  return Object.fromEntries([
    ...options.map((option) => [option, undefined] as const),
    ...study.flatMap(([, choices]) => Object.entries(choices)),
  ]);
}

/** The later choice wins: an edit of the file ends the panel's override of that same setting or value. */
export function afterEdit(saved: Saved, before: Outline | undefined, after: Outline): Saved {
  const [old, now] = [valuesByName(before ?? after), valuesByName(after)];
  return {
    ...saved,
    ...(before && endedOverrides(before, after)),
    values: saved.values.filter(({ name }) => now.has(name) && Object.is(old.get(name), now.get(name))),
  };
}

export function isLogTime(saved: Saved, outline: Outline): boolean {
  return saved.logTime ?? outline.written.axis === 'log';
}

/** The run that the controls describe. Every view starts from it. */
export function requestOf(saved: Saved, outline: Outline): RunRequest {
  const chosen = RUN_OPTIONS.filter((option) => saved[option] !== undefined);
  // The file's fixed step was chosen for the file's solver: another one that can control its own steps does so.
  const ownSteps = saved.solver !== undefined && findSolver(saved.solver)?.fixedStep !== 'required';
  return {
    ...(ownSteps && outline.written.step !== undefined && { step: 0 }),
    ...Object.fromEntries(chosen.map((option) => [option, saved[option]])),
    ...(outline.scenarios.length > 0 && { scenario: outline.scenario }),
    ...(saved.logTime !== undefined && { axis: saved.logTime ? 'log' : 'linear' }),
    set: saved.values,
  };
}
