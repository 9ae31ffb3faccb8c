import { expect } from 'vitest';
import { checkMechanism } from '../../../engine/checks';
import { equationsListing, jacobianListing } from '../../../engine/model/listings';
import { startingValues } from '../../../engine/model/values';
import { mechanismOf } from '../../support/mechanism';

/** There is exactly this error, and the model can still be worked with. */
export function checkError(text: string, expected: string, mentions: string, files: Record<string, string> = {}): void {
  const { model, diagnostics } = mechanismOf(text, files);
  expect(
    diagnostics.map(
      ({ place, code }) => `${place.file === 'main.rxn' ? '' : `${place.file}:`}${place.start.line + 1} ${code}`,
    ),
  ).toEqual([expected]);
  expect(diagnostics[0].message).toContain(mentions);
  expect(startingValues(model, 0).y).toHaveLength(model.states.length);
  expect(() => [...equationsListing(model, 'text'), ...jacobianListing(model, 'latex')]).not.toThrow();
}

/** Each diagnostic of the checks too, as `line code`. */
export const diagnosticsOf = (text: string, files: Record<string, string> = {}) =>
  checkMechanism(mechanismOf(text, files)).map(({ place, code }) => `${place.start.line + 1} ${code}`);
