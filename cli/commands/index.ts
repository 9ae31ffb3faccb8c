import type { Command } from 'commander';

const NAMES =
  'check run equations jacobian stiffness test compare sensitivity budget steady sweep fit import export fmt lsp';

/** In the order of the help. Each is loaded only when it is needed, which keeps the start quick. */
export const COMMANDS = new Map<string, () => Promise<{ register(program: Command): void }>>(
  NAMES.split(' ').map((name) => [name, () => import(`../commands/${name}.ts`)]),
);
