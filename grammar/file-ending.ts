/** In lower case and without the point: `UP.RXN` is as much a mechanism as `up.rxn`. */
export function endingOf(file: string): string {
  return /\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? '';
}

export function isRxnFile(file: string): boolean {
  return endingOf(file) === 'rxn';
}
