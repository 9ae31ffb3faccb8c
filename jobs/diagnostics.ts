import { applyAllowComments, checkMechanism } from '../engine/checks';
import { type Diagnostic, hasErrors, type Severity } from '../grammar/diagnostic';
import type { Mechanism } from './load';
import { dataDiagnostics } from './measurements';

/** A diagnostic as the command and the library give it. Lines and columns count from 1. */
export interface FlatDiagnostic {
  file: string;
  line: number;
  column: number;
  severity: Severity;
  code: string;
  message: string;
}

/** All that can be said without a run: of the mechanism and, once its names are sure, of its data files. */
export function diagnose(mechanism: Mechanism): Diagnostic[] {
  const diagnostics = checkMechanism(mechanism);
  if (hasErrors(diagnostics) || mechanism.model.study.data.length === 0) return diagnostics;
  return [...diagnostics, ...applyAllowComments(mechanism, dataDiagnostics(mechanism.model))];
}

export function flatDiagnostic({ place, severity, code, message }: Diagnostic): FlatDiagnostic {
  return { file: place.file, line: place.start.line + 1, column: place.start.character + 1, severity, code, message };
}

export function diagnosticLine({ file, line, column, severity, code, message }: FlatDiagnostic): string {
  return `${file}:${line}:${column}: ${severity} ${code}: ${message}`;
}
