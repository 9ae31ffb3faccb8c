import type { Command } from 'commander';

/** In the order of the help. Each is loaded only when it is needed, which keeps the start quick. */
export const COMMANDS = new Map<string, () => Promise<{ register(program: Command): void }>>([
  ['check', () => import('./check')],
  ['run', () => import('./run')],
  ['equations', () => import('./equations')],
  ['jacobian', () => import('./jacobian')],
  ['stiffness', () => import('./stiffness')],
  ['test', () => import('./test')],
  ['compare', () => import('./compare')],
  ['sensitivity', () => import('./sensitivity')],
  ['budget', () => import('./budget')],
  ['steady', () => import('./steady')],
  ['sweep', () => import('./sweep')],
  ['fit', () => import('./fit')],
  ['import', () => import('./import')],
  ['export', () => import('./export')],
  ['fmt', () => import('./fmt')],
  ['lsp', () => import('./lsp')],
]);
