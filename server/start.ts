import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { serve } from './lsp/serve';

/** Serves on standard input and output. analysis-worker.js must lie beside the running bundle. */
export function startServer(): void {
  serve(createConnection(ProposedFeatures.all, process.stdin, process.stdout));
}
