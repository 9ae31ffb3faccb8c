// What `npm start` and `npm test` need before anything is installed: Node's own modules only.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

/** Runs npm, and ends this program if that fails. */
export function npm(...args) {
  // npm names its own script, which spares a shell on Windows.
  const script = process.env.npm_execpath;
  const { status } = script
    ? spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' })
    : spawnSync('npm', args, { stdio: 'inherit', shell: process.platform === 'win32' });
  if (status !== 0) process.exit(status ?? 1);
}

export function install() {
  npm('ci', '--global=false', '--prefix=.', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
}

export function installIfNeeded() {
  const changed = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) install();
}
