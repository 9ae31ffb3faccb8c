import { stiffnessDiagnostics } from '../../engine/analysis/stiffness';
import { type Diagnostic, hasErrors } from '../../grammar/diagnostic';
import { diagnose, diagnosticLine, flatDiagnostic } from '../diagnostics';
import { question } from '../question';

export const check = question({
  about: 'report errors, likely mistakes and stiffness',
  options: {},
  answer(_request: object, { mechanism }): Diagnostic[] {
    const diagnostics = diagnose(mechanism);
    return hasErrors(diagnostics) ? diagnostics : [...diagnostics, ...stiffnessDiagnostics(mechanism)];
  },
  forms: { text: (diagnostics) => diagnostics.map((each) => `${diagnosticLine(flatDiagnostic(each))}\n`) },
  json: (diagnostics) => diagnostics.map(flatDiagnostic),
});
