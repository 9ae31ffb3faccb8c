import type { Page } from 'playwright-core';

/** Where a host finds the extension and keeps its files. `root` is a temporary folder above the others. */
export interface HostFolders {
  vsix: string;
  root: string;
  workspace: string;
  userData: string;
  extensions: string;
}

/** A running VS Code with the extension installed and the workspace open. */
export interface Host {
  page: Page;
  close(): Promise<void>;
}
