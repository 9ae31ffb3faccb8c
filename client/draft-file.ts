import * as vscode from 'vscode';
import type { Draft } from '../library/write-file';
import { messageOf } from './feedback';
import { baseName, folderOf } from './places';

/** The workspace's file system takes a file only whole. */
function inMemory(target: vscode.Uri): Draft {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  return {
    write: async (data) => void pieces.push(data),
    keep: async () => vscode.workspace.fs.writeFile(target, new Uint8Array(await new Blob(pieces).arrayBuffer())),
    close: async () => void pieces.splice(0),
  };
}

export interface Disk {
  home: vscode.Uri;
  beginDraft(path: string): Promise<Draft>;
}

/** Asks where to save a file that comes from the mechanism at `source`. */
export function chooseTarget(
  source: vscode.Uri | undefined,
  name: string,
  disk?: Disk,
): Thenable<vscode.Uri | undefined> {
  const folder = folderOf(source) ?? disk?.home ?? vscode.Uri.file('/');
  return vscode.window.showSaveDialog({ defaultUri: vscode.Uri.joinPath(folder, name.split(/[\\/]/).at(-1)!) });
}

/** A file that the user is saving. Its failures are sentences for them. */
export class DraftFile {
  private constructor(
    private readonly target: vscode.Uri,
    private readonly draft: Draft,
  ) {}

  static async begin(target: vscode.Uri, disk?: Disk): Promise<DraftFile> {
    const onDisk = disk && target.scheme === 'file';
    return new DraftFile(target, onDisk ? await explained(target, disk.beginDraft(target.fsPath)) : inMemory(target));
  }

  static async save(target: vscode.Uri, text: string, disk?: Disk): Promise<void> {
    const draft = await DraftFile.begin(target, disk);
    try {
      await draft.write(text);
      await draft.keep();
    } finally {
      await draft.close();
    }
  }

  write(data: string, encoding: 'utf8' | 'base64' = 'utf8'): Promise<void> {
    const bytes =
      encoding === 'utf8' ? new TextEncoder().encode(data) : Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0));
    return explained(this.target, this.draft.write(bytes));
  }

  keep(): Promise<void> {
    return explained(this.target, this.draft.keep());
  }

  close(): Promise<void> {
    return this.draft.close();
  }
}

function explained<Result>(target: vscode.Uri, work: Promise<Result>): Promise<Result> {
  return work.catch((error: unknown) => {
    // Node words it as "ENOSPC: no space left on device, write", naming the temporary file.
    const reason = /^E[A-Z]+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error);
    throw new Error(`${baseName(target)} was not saved: ${reason.replace(/\.$/, '')}.`);
  });
}
