// Builds when npm packs or installs this package. Installing a git URL with --global, npm leaves the build tools out.
import fs from 'node:fs';
import { install, npm } from './npm.mjs';

if (!fs.existsSync('node_modules/esbuild')) install();
npm('run', 'build');
