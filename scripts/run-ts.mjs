// Runs a TypeScript program of this repository on Node 20: `node scripts/run-ts.mjs test/bench/main.ts ARGS…`.
import { spawnSync } from 'node:child_process';
import { build } from 'esbuild';

const [entry, ...args] = process.argv.slice(2);
const outfile = `out/${entry.replace(/\.tsx?$/, '').replaceAll(/\W+/g, '-')}.cjs`;
await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  sourcemap: 'inline',
  logLevel: 'warning',
});
const { status } = spawnSync(process.execPath, [...process.execArgv, outfile, ...args], { stdio: 'inherit' });
process.exit(status ?? 1);
