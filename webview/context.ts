import { createContext } from 'preact';
import { useContext, useLayoutEffect } from 'preact/hooks';
import type { RunRequest } from '../engine/run/types';
import type { JobName, ParamsOf, ResultOf } from '../jobs/workers/lane';
import type { Start } from './jobs/task';
import type { Theme } from '../jobs/figures/theme';
import type { Saved } from './state/saved';
import type { Answer, JobInput, Session, Store } from './state/store';

/** What every view is given. There is no view until there is a session. */
export interface Panel {
  store: Store;
  saved: Saved;
  session: Session;
  request: RunRequest;
  logTime: boolean;
}

export const PanelContext = createContext<Panel>(undefined as never);
export const ThemeContext = createContext<Theme>(undefined as never);

export function usePanel(): Panel {
  return useContext(PanelContext);
}

export function useTheme(): Theme {
  return useContext(ThemeContext);
}

/** Keeps an answer up to date for as long as the view is open. Without `params` there is none. */
export function useAnswer<Params, Result>(
  id: string,
  start: Start<JobInput<Params>, Result>,
  params: Params | undefined,
): Answer<Params, Result> & { id: string } {
  const { store } = usePanel();
  useLayoutEffect(() => (params === undefined ? store.forget(id) : store.ask(id, start, params)));
  useLayoutEffect(() => () => store.leave(id), [store, id]);
  return { id, ...(params === undefined ? { status: 'idle' } : store.answer<Params, Result>(id)) };
}

export function useJob<Name extends JobName>(
  name: Name,
  params: ParamsOf<Name> | undefined,
  lane: keyof Store['lanes'] = 'analysis',
): Answer<ParamsOf<Name>, ResultOf<Name>> & { id: string } {
  return useAnswer(name, usePanel().store.job(lane, name), params);
}
