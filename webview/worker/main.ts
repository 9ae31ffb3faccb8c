import { JOBS } from './jobs';
import type { ToWorker } from './protocol';
import { serve } from './serve';

const receive = serve(JOBS, (message) => postMessage(message));
addEventListener('message', (event: MessageEvent<ToWorker>) => receive(event.data));
