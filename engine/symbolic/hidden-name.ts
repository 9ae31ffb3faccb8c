/** A name for something that the engine adds to a model. No file can hold it, since a name stays on one line. */
export function hiddenName(text: string): string {
  return `\n${text}`;
}
