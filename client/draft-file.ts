import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { baseName, folderOf } from './places';
import { messageOf } from './feedback';

/** Asks where to save a file that comes from the mechanism at `source`. */
export function chooseTarget(source: vscode.Uri, name: string): Thenable<vscode.Uri | undefined> {
  const folder = folderOf(source) ?? vscode.Uri.file(os.homedir());
  return vscode.window.showSaveDialog({ defaultUri: vscode.Uri.joinPath(folder, path.basename(name)) });
}

async function explained<Result>(target: vscode.Uri, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    // Node words it as "ENOSPC: no space left on device, write", naming the temporary file.
    const reason = /^E[A-Z]+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error);
    throw new Error(`${baseName(target)} was not saved: ${reason}.`);
  }
}

/** A file written piece by piece under a temporary name. Until `keep` succeeds, the target stays as it was. */
export class DraftFile {
  private constructor(
    private readonly target: vscode.Uri,
    private readonly temporary: string,
    private readonly handle: fs.FileHandle,
  ) {}

  static begin(chosen: vscode.Uri): Promise<DraftFile> {
    return explained(chosen, async () => {
      const onDisk = chosen.scheme === 'file';
      const existing = onDisk ? await fs.stat(chosen.fsPath).catch(() => undefined) : undefined;
      if (existing && !existing.isFile()) throw new Error('it is not an ordinary file');
      // Renaming would pass over a read-only file's protection, and replace a link instead of its target.
      if (existing) await fs.access(chosen.fsPath, fs.constants.W_OK);
      const target = existing ? vscode.Uri.file(await fs.realpath(chosen.fsPath)) : chosen;
      const temporary = path.join(onDisk ? path.dirname(target.fsPath) : os.tmpdir(), `.rxn-${randomUUID()}.tmp`);
      return new DraftFile(target, temporary, await fs.open(temporary, 'wx', existing?.mode));
    });
  }

  write(data: string, encoding: 'utf8' | 'base64' = 'utf8'): Promise<void> {
    return explained(this.target, () => this.handle.writeFile(data, encoding));
  }

  keep(): Promise<void> {
    return explained(this.target, async () => {
      await this.handle.close();
      if (this.target.scheme === 'file') await fs.rename(this.temporary, this.target.fsPath);
      else await vscode.workspace.fs.copy(vscode.Uri.file(this.temporary), this.target, { overwrite: true });
    });
  }

  /** Call it last in every case, after `keep` too. */
  async close(): Promise<void> {
    await this.handle.close().catch(() => undefined);
    await fs.rm(this.temporary, { force: true }).catch(() => undefined);
  }
}
