import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { serve } from './lsp/serve';

// The language client names its transport on the command line.
serve(createConnection(ProposedFeatures.all));
