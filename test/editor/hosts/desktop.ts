import { downloadAndUnzipVSCode, runVSCodeCommand } from '@vscode/test-electron';
import { _electron } from 'playwright-core';
import type { Host, HostFolders } from './host';

/** Desktop VS Code, downloaded into .vscode-test. Its window is the same workbench, so the same tests drive it. */
export async function startDesktop({ vsix, workspace, userData, extensions }: HostFolders): Promise<Host> {
  const version = process.env.RXN_VSCODE_VERSION ?? 'stable';
  const executablePath = await downloadAndUnzipVSCode(version);
  const profile = [`--user-data-dir=${userData}`, `--extensions-dir=${extensions}`];
  await runVSCodeCommand([...profile, '--install-extension', vsix], { version });
  const application = await _electron.launch({
    executablePath,
    args: [...profile, '--no-sandbox', '--disable-updates', '--skip-welcome', '--skip-release-notes', workspace],
  });
  return { page: await application.firstWindow(), close: () => application.close() };
}
