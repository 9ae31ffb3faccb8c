import type { FromPanel, HostCall, HostCalls, ToPanel } from '../messages';
import type { Host } from './host';

export interface WebviewApi {
  postMessage(message: FromPanel): void;
  getState(): unknown;
  setState(state: object): void;
}

function base64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export function editorHost(
  api: WebviewApi,
  listen: (receive: (message: ToPanel) => void) => void,
  workerUri: string,
): Host {
  const awaited = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  let lastId = 0;

  function call<Method extends keyof HostCalls>(
    method: Method,
    params: HostCalls[Method]['params'],
  ): Promise<HostCalls[Method]['result']> {
    return new Promise((resolve, reject) => {
      awaited.set(++lastId, { resolve, reject });
      api.postMessage({ type: 'call', id: lastId, method, params } as HostCall);
    });
  }

  return {
    connect(events) {
      listen((message) => {
        if (message.type === 'mechanism') events.mechanism(message);
        else if (message.type === 'scenario') events.scenario(message.index);
        else if (message.type === 'reply') {
          const caller = awaited.get(message.id);
          awaited.delete(message.id);
          if (message.error === undefined) caller?.resolve(message.result);
          else caller?.reject(new Error(message.error));
        }
      });
      api.postMessage({ type: 'ready' });
    },
    async workerSource() {
      const response = await fetch(workerUri);
      if (!response.ok) throw new Error(`its file could not be read (${response.status})`);
      return response.text();
    },
    loadState: () => api.getState(),
    saveState: (state) => api.setState(state),
    async createFile(name) {
      const { handle } = await call('beginSave', { name });
      if (handle === undefined) return undefined;
      return {
        async write(data) {
          if (typeof data === 'string') await call('write', { handle, data, encoding: 'utf8' });
          else await call('write', { handle, data: base64(data), encoding: 'base64' });
        },
        async close(keep) {
          await call('endSave', { handle, keep });
        },
      };
    },
    openData: async () => (await call('openData', null)).file,
    editor: {
      reveal: (place) => api.postMessage({ type: 'reveal', place }),
      writeValues: (params) => call('writeValues', params),
    },
  };
}
