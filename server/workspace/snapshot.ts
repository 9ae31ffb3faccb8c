import { diagnose } from '../../jobs/diagnostics';
import { loadMechanism, type Mechanism } from '../../jobs/load';
import { recording, type SourceSet } from '../../jobs/source-set';
import { oncePer } from '../../grammar/collections';
import { type Diagnostic, hasErrors } from '../../grammar/diagnostic';
import { MAX_FILE_BYTES } from '../../grammar/limits';
import type { ParseCache } from '../../grammar/parse';
import type { SourceHost } from '../../grammar/source-host';
import type { SyntaxTree } from '../../grammar/syntax';
import { folded } from '../../grammar/file-name';
import type { FileAccess } from './file-access';

/** One version of a file and of all that it reads, loaded and checked. It never changes. */
export interface Snapshot extends Mechanism {
  file: string;
  text: string;
  /** The file's own tree. */
  tree: SyntaxTree;
  /** The loader's and the checks'. */
  diagnostics: Diagnostic[];
  runnable: boolean;
  /** All that was read, so that a worker can load the same again. */
  sources: SourceSet;
  /** The files to watch: each that was asked for and may be read, found or not, and the links that led to them. */
  dependencies: ReadonlySet<string>;
  /** Folded, each URI under which a change to one of them may be told. */
  aliases: ReadonlySet<string>;
  loadMs: number;
}

function unreadable(file: string, problem: string): Mechanism {
  const start = { line: 0, character: 0 };
  const message = `This file cannot be read: ${problem}.`;
  const diagnostic: Diagnostic = {
    place: { file, start, end: start },
    severity: 'error',
    code: 'unreadable-file',
    message,
  };
  return { ...loadMechanism(file, ''), diagnostics: [diagnostic] };
}

function checked(file: string, text: string, host: SourceHost, cache?: ParseCache): Mechanism {
  if (text.length > MAX_FILE_BYTES)
    return unreadable(file, `it is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
  try {
    const mechanism = loadMechanism(file, text, host, cache);
    return { ...mechanism, diagnostics: diagnose(mechanism) };
  } catch (error) {
    // A fault of ours must not leave the last version's diagnostics standing as if they were current.
    return unreadable(file, `Rxn met a fault of its own (${String(error)})`);
  }
}

export function loadSnapshot(file: string, access: FileAccess, cache?: ParseCache): Snapshot {
  const began = performance.now();
  const own = access.readChosen(file);
  const text = 'text' in own ? own.text : '';
  const files = access.hostFor(file);
  const { host, sources } = recording(files, file, text);
  const mechanism = 'text' in own ? checked(file, text, host, cache) : unreadable(file, own.problem);
  return {
    ...mechanism,
    file,
    text,
    tree: mechanism.trees[0],
    runnable: !hasErrors(mechanism.diagnostics),
    sources,
    dependencies: files.dependencies,
    aliases: new Set([...files.dependencies].flatMap((each) => [each, access.identify(each)]).map(folded)),
    loadMs: performance.now() - began,
  };
}

/** Works something out once a snapshot, when it is first wanted. */
export const perSnapshot: <Value>(compute: (snapshot: Snapshot) => Value) => (snapshot: Snapshot) => Value = oncePer;
