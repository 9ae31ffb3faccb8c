import * as lsp from 'vscode-languageserver';
import { codeActions } from '../features/actions';
import { COLOUR_KINDS, type Colouring, colours } from '../features/colours';
import { completions } from '../features/completion/complete';
import { diagnosticsByFile } from '../features/diagnostics';
import { folds } from '../features/folding';
import { formatting } from '../features/formatting';
import { hints } from '../features/hints';
import { hover } from '../features/hover/hover';
import { withoutMarkup } from '../features/hover/markdown';
import { runPoints } from '../features/lenses';
import { definition, highlights, links, references } from '../features/navigation';
import { outline, type OutlineItem } from '../features/outline';
import { prepareRename, rename } from '../features/rename';
import { signatureAt } from '../features/signature';
import type { Declined } from '../messages';
import { withIncluders } from '../workspace/relatives';
import type { Snapshot } from '../workspace/snapshot';
import { normalUri } from '../workspace/uri';
import { APPLY_EDIT, COMPLETION_KINDS, kindAmong, SYMBOL_KINDS } from './capabilities';
import { type Client, toRange, toTextEdit } from './client';
import type { EditorSync } from './editor-sync';

/** Long enough for a small file's measures, so that their hints do not flicker at each key. */
const HINT_PATIENCE_MS = 400;

function toSymbol({ name, detail, kind, place, children }: OutlineItem, client: Client): lsp.DocumentSymbol {
  return {
    name,
    detail,
    kind: kindAmong(SYMBOL_KINDS[kind], client.capabilities.textDocument?.documentSymbol?.symbolKind),
    range: toRange(place),
    selectionRange: { start: place.start, end: place.start },
    children: children?.map((child) => toSymbol(child, client)),
  };
}

function flattened(symbols: lsp.DocumentSymbol[], uri: string, containerName?: string): lsp.SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}

function toTokens(found: Colouring[]): lsp.SemanticTokens {
  const builder = new lsp.SemanticTokensBuilder();
  for (const { start, length, kind, constant } of found)
    builder.push(start.line, start.character, length, COLOUR_KINDS.indexOf(kind), Number(constant));
  return { data: builder.build().data };
}

function unlessRefused<Result extends object>(answer: Result | Declined): Result {
  if ('problem' in answer) throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, answer.problem);
  return answer;
}

/** The standard requests. Each hands a snapshot to a feature, and puts its plain answer into the protocol's terms. */
export function serveLanguage(client: Client, sync: EditorSync): void {
  const { connection } = client;
  const { analyses, workspace } = sync;
  const can = (): lsp.TextDocumentClientCapabilities => client.capabilities.textDocument ?? {};

  function answer<Params extends { textDocument: lsp.TextDocumentIdentifier }, Result>(
    feature: (snapshot: Snapshot, params: Params) => Result | Promise<Result>,
  ): (params: Params, token: lsp.CancellationToken) => Promise<Result> {
    return async (params, token) => {
      // Typing has moved on: do not load a version that nobody is waiting for.
      if (token.isCancellationRequested) throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, 'Cancelled');
      return feature(await sync.snapshot(normalUri(params.textDocument.uri)), params);
    };
  }

  connection.onHover(
    answer(async (snapshot, { position }) => {
      const found = await hover(snapshot, position, (patienceMs) => analyses.stateWithin(snapshot, patienceMs));
      if (!found) return null;
      // The client lists its formats in the order that it prefers.
      const kind = can().hover?.contentFormat?.[0] === 'markdown' ? 'markdown' : 'plaintext';
      const value = kind === 'markdown' ? found.markdown : withoutMarkup(found.markdown);
      return { contents: { kind, value }, range: found.place && toRange(found.place) } satisfies lsp.Hover;
    }),
  );
  connection.onCompletion(
    answer(async (snapshot, { position }) => {
      const { items, from, incomplete } = await completions(snapshot, position, (folder) =>
        workspace.list(snapshot.file, folder),
      );
      const takesSnippets = can().completion?.completionItem?.snippetSupport;
      return {
        isIncomplete: incomplete,
        items: items.map(
          ({ label, kind, detail, documentation, insert = label, snippet, filter, preselect }, index) => ({
            label,
            kind: kindAmong(COMPLETION_KINDS[kind], can().completion?.completionItemKind),
            detail,
            documentation,
            sortText: String(index).padStart(4, '0'),
            filterText: filter,
            preselect: can().completion?.completionItem?.preselectSupport ? preselect : undefined,
            insertTextFormat: snippet && takesSnippets ? lsp.InsertTextFormat.Snippet : undefined,
            textEdit: lsp.TextEdit.replace({ start: from, end: position }, (takesSnippets && snippet) || insert),
          }),
        ),
      };
    }),
  );
  connection.onSignatureHelp(
    answer((snapshot, { position }) => {
      const found = signatureAt(snapshot, position);
      if (!found) return null;
      const takesOffsets = can().signatureHelp?.signatureInformation?.parameterInformation?.labelOffsetSupport;
      const signatures = found.signatures.map(({ label, description, parameters }) => ({
        label,
        documentation: description,
        parameters: parameters.map(({ start, end }): lsp.ParameterInformation => ({
          label: takesOffsets ? [start, end] : label.slice(start, end),
        })),
      }));
      return { signatures, activeSignature: found.signature, activeParameter: found.parameter };
    }),
  );
  connection.onDefinition(
    answer((snapshot, { position }) => {
      const place = definition(snapshot, position);
      return place && client.location(place);
    }),
  );
  connection.onReferences(
    answer((snapshot, { position, context }) =>
      withIncluders(workspace, (includers) =>
        references(snapshot, position, includers, context.includeDeclaration).map((place) => client.location(place)),
      ),
    ),
  );
  connection.onDocumentHighlight(
    answer((snapshot, { position }) =>
      highlights(snapshot, position).map(({ place, declares }) => ({
        range: toRange(place),
        kind: declares ? lsp.DocumentHighlightKind.Write : lsp.DocumentHighlightKind.Read,
      })),
    ),
  );
  connection.onPrepareRename(
    answer((snapshot, { position }) => {
      const { place, name } = unlessRefused(prepareRename(snapshot, position));
      return { range: toRange(place), placeholder: name };
    }),
  );
  connection.onRenameRequest(
    answer(async (snapshot, { position, newName }) => {
      const write = client.editWriter();
      const found = await withIncluders(workspace, (includers) => rename(snapshot, position, newName, includers));
      return write(unlessRefused(found).edits);
    }),
  );
  connection.onCodeAction(
    answer((snapshot, { range, context }) => {
      const write = client.editWriter();
      const diagnostics = diagnosticsByFile(sync.findings()).get(snapshot.file) ?? [];
      const actions = codeActions(snapshot, range, diagnostics, analyses.stateOf(snapshot))
        .map((action) => ({
          title: action.title,
          kind: action.resolves ? lsp.CodeActionKind.QuickFix : lsp.CodeActionKind.RefactorRewrite,
          diagnostics: action.resolves && [client.diagnostic(action.resolves)],
          isPreferred: can().codeAction?.isPreferredSupport ? action.preferred : undefined,
          edit: write(action.edits),
        }))
        .filter(({ kind }) => context?.only?.some((only) => only === '' || `${kind}.`.startsWith(`${only}.`)) ?? true);
      if (can().codeAction?.codeActionLiteralSupport) return actions;
      return actions.map(({ title, edit }) => lsp.Command.create(title, APPLY_EDIT, edit));
    }),
  );
  connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
    if (command !== APPLY_EDIT || !lsp.WorkspaceEdit.is(edit))
      throw new lsp.ResponseError(lsp.ErrorCodes.InvalidParams, `The only command is ${APPLY_EDIT}, with an edit.`);
    await connection.workspace.applyEdit({ edit });
  });
  connection.onCodeLens(
    answer((snapshot, { textDocument: { uri } }) =>
      (client.takesLenses ? runPoints(snapshot) : []).map(({ place, scenario }) => ({
        range: { start: place.start, end: place.start },
        command: { title: 'Simulate mechanism', command: 'rxn.simulate', arguments: [uri, scenario] },
      })),
    ),
  );
  connection.onDocumentSymbol(
    answer((snapshot, { textDocument: { uri } }) => {
      const symbols = outline(snapshot).map((item) => toSymbol(item, client));
      return can().documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flattened(symbols, uri);
    }),
  );
  connection.onDocumentLinks(
    answer((snapshot) =>
      links(snapshot).map(({ place, target }) => ({ range: toRange(place), target: client.uriOf(target) })),
    ),
  );
  connection.onFoldingRanges(answer(({ tree }) => folds(tree).slice(0, can().foldingRange?.rangeLimit)));
  connection.onDocumentFormatting(answer((snapshot) => formatting(snapshot).map(toTextEdit)));
  connection.languages.inlayHint.on(
    answer(async (snapshot, { range }) => {
      // An editor that cannot be told to ask again has to wait for the values of measures.
      const patienceMs = client.capabilities.workspace?.inlayHint?.refreshSupport
        ? HINT_PATIENCE_MS
        : 2 * analyses.budgetMs;
      const state = snapshot.model.measures.length > 0 ? await analyses.stateWithin(snapshot, patienceMs) : undefined;
      return hints(snapshot, range.start.line, range.end.line, state).map((hint) => ({ ...hint, paddingLeft: true }));
    }),
  );
  connection.languages.semanticTokens.on(answer((snapshot) => toTokens(colours(snapshot))));
  connection.languages.semanticTokens.onRange(
    answer((snapshot, { range }) => toTokens(colours(snapshot, range.start.line, range.end.line))),
  );
}
