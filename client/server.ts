import * as vscode from 'vscode';
import { LanguageClient, State, TransportKind } from 'vscode-languageclient/node';
import type { FromServer, Requests, Settings, ToServer } from '../server/messages';
import { LANGUAGE } from './places';

function currentSettings(): Settings {
  const analysisSeconds = vscode.workspace.getConfiguration('rxn').get('analysis.seconds', 5);
  return { trusted: vscode.workspace.isTrusted, analysisSeconds };
}

/** The language server, with typed messages. The language client starts it again after a crash. */
export class Server implements vscode.Disposable {
  private readonly client: LanguageClient;
  private readonly started = new vscode.EventEmitter<void>();
  private readonly changed = new vscode.EventEmitter<FromServer['rxn/changed']>();
  private readonly analysed = new vscode.EventEmitter<FromServer['rxn/stiffness']>();
  private readonly subscriptions: vscode.Disposable[];

  /** Also after a restart, when the server remembers nothing but the open documents. */
  readonly onStarted = this.started.event;
  readonly onChanged = this.changed.event;
  readonly onStiffness = this.analysed.event;

  constructor(context: vscode.ExtensionContext) {
    this.client = new LanguageClient(
      'rxn',
      'Rxn',
      { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc },
      {
        documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: LANGUAGE })),
        initializationOptions: currentSettings,
      },
    );
    const sendSettings = (): void => this.notify('rxn/settings', currentSettings());
    this.subscriptions = [
      this.client.onNotification('rxn/changed', (params: FromServer['rxn/changed']) => this.changed.fire(params)),
      this.client.onNotification('rxn/stiffness', (params: FromServer['rxn/stiffness']) => this.analysed.fire(params)),
      this.client.onDidChangeState(({ newState }) => newState === State.Running && this.started.fire()),
      vscode.workspace.onDidGrantWorkspaceTrust(sendSettings),
      vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('rxn') && sendSettings()),
    ];
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) await this.client.stop();
  }

  async restart(): Promise<void> {
    // A server that does not answer in time is killed, which serves as well.
    await this.stop().catch(() => undefined);
    await this.start();
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]['params'],
    token?: vscode.CancellationToken,
  ): Promise<Requests[Method]['result']> {
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  /** Lost while the server is down: send it again from `onStarted`. */
  notify<Method extends keyof ToServer>(method: Method, params: ToServer[Method]): void {
    if (this.client.isRunning()) this.client.sendNotification(method, params).catch(() => undefined);
  }

  dispose(): void {
    vscode.Disposable.from(...this.subscriptions, this.started, this.changed, this.analysed).dispose();
  }
}
