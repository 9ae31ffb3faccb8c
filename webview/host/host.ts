import type { Place } from '../../grammar/diagnostic';
import type { HostCalls, MechanismMessage } from '../messages';

/** A file that is being saved. Nothing is replaced until it is closed with `keep`. */
export interface FileSink {
  write(data: string | Uint8Array<ArrayBuffer>): Promise<void>;
  close(keep: boolean): Promise<void>;
}

export interface HostEvents {
  mechanism(message: MechanismMessage): void;
  scenario(index: number): void;
}

/** What surrounds the panel: the editor, or a browser that shows the self-contained page. */
export interface Host {
  connect(events: HostEvents): void;
  workerSource(): Promise<string>;
  loadState(): unknown;
  saveState(state: object): void;
  /** These two give nothing when the user cancels. */
  createFile(name: string): Promise<FileSink | undefined>;
  openData(): Promise<{ name: string; text: string } | undefined>;
  /** Absent where there is no text to go to. */
  editor?: {
    reveal(place: Place): void;
    writeValues(params: HostCalls['writeValues']['params']): Promise<unknown>;
  };
}
