// `npm test`: every check that needs only Node, quickest first.
import { installIfNeeded, npm } from './npm.mjs';

installIfNeeded();
for (const script of ['lint', 'typecheck', 'build', 'test:unit', 'test:editor']) npm('run', script);
