import type { JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { PanelContext, usePanel } from './context';
import { FileErrors, Notice } from './parts/notices';
import { ChangedValues, RunBar } from './parts/run-bar';
import { panelOf, Tabs } from './parts/tabs';
import { isLogTime, requestOf } from './state/overrides';
import type { ViewName } from './state/saved';
import type { Store } from './state/store';
import { groupOf, lastViewOf, VIEW_GROUPS, type ViewGroup, withViewOpened } from './state/view-groups';
import { BudgetView } from './views/budget/view';
import { EquationsView } from './views/equations/view';
import { FitView } from './views/fit/view';
import { NetworkView } from './views/network/view';
import { PlotView } from './views/plot/view';
import { SensitivityView } from './views/sensitivity/view';
import { SolversView } from './views/solvers/view';
import { SteadyView } from './views/steady/view';
import { StiffnessView } from './views/stiffness/view';
import { SweepView } from './views/sweep/view';

const VIEWS: Record<ViewName, () => JSX.Element> = {
  Plot: PlotView,
  Equations: EquationsView,
  Solvers: SolversView,
  Stiffness: StiffnessView,
  Budget: BudgetView,
  Network: NetworkView,
  Sensitivity: SensitivityView,
  'Steady state': SteadyView,
  Sweep: SweepView,
  Fit: FitView,
};

function NothingYet(): JSX.Element {
  return (
    <div class="empty">
      <p>
        Nothing to simulate yet. Write a reaction, such as <code>A -&gt; B ; 1</code>, and a value to start from, such
        as <code>species A = 1</code>.
      </p>
    </div>
  );
}

/** A fault in one view leaves the others usable. */
function OpenView({ name }: { name: ViewName }): JSX.Element {
  const [error, retry] = useErrorBoundary() as [unknown, () => void];
  const View = VIEWS[name];
  if (usePanel().session.outline.outputs.length === 0) return <NothingYet />;
  if (!error) return <View />;
  return (
    <Notice kind="error" action={{ label: 'Try again', run: retry }}>
      This view could not be drawn{error instanceof Error ? `: ${error.message}` : '.'}
    </Notice>
  );
}

function statusOf({ stale, session, simulation, reading }: Store): string {
  if (stale) return 'stale';
  if (reading.state.status === 'failed') return 'failed';
  if (!session) return 'waiting';
  if (simulation.status === 'running' || reading.state.status === 'running') return 'running';
  return simulation.status === 'done' && simulation.output?.result.status === 'ok' ? 'done' : 'failed';
}

function percentOf({ running }: Store): number | undefined {
  const progress = running.at(-1)?.progress;
  return progress ? Math.floor(100 * progress) : undefined;
}

/** Like the Stop button, it fades in late, so that quick work does not flicker, and takes no room from the plot. */
function Progress({ store }: { store: Store }): JSX.Element | null {
  if (store.running.length === 0 && (store.session || store.stale || store.reading.state.error)) return null;
  const percent = percentOf(store);
  return (
    <div class="progress" role="progressbar" aria-label="Progress" aria-valuenow={percent}>
      {percent ? <div style={{ width: `${percent}%` }} /> : <div class="endless" />}
    </div>
  );
}

function Working({ store }: { store: Store }): JSX.Element | null {
  if (store.running.length === 0) return null;
  const percent = percentOf(store);
  return (
    <div class="working">
      <span class="muted">{percent === undefined ? 'Working…' : `${percent}%`}</span>
      <button class="primary" onClick={() => store.stop()}>
        Stop
      </button>
    </div>
  );
}

function Notices({ store }: { store: Store }): JSX.Element {
  const unreadable = store.reading.state.error;
  return (
    <div class="notices">
      <FileErrors store={store} />
      {unreadable && <Notice kind="error">The mechanism could not be read: {unreadable}</Notice>}
      {store.problem && (
        <Notice kind="error" action={{ label: 'Dismiss', run: () => store.report(undefined) }}>
          {store.problem}
        </Notice>
      )}
    </div>
  );
}

/** A group of one view needs no second row of tabs. */
function OpenGroup(): JSX.Element {
  const { store, saved } = usePanel();
  const { name, views } = groupOf(saved.view);
  return (
    <div class="open-group" {...panelOf('groups')}>
      <div class="bar views-bar">
        {views.length > 1 && (
          <Tabs
            id="views"
            label={name}
            tabs={views}
            open={saved.view}
            nameOf={String}
            onOpen={(view) => store.update(withViewOpened(view, saved))}
          />
        )}
        <ChangedValues />
      </div>
      <Notices store={store} />
      <section data-view={saved.view} aria-busy={store.running.length > 0} {...(views.length > 1 && panelOf('views'))}>
        <OpenView key={saved.view} name={saved.view} />
      </section>
    </div>
  );
}

export function App({ store }: { store: Store }): JSX.Element {
  const { saved, session, mechanism } = store;
  const header = (
    <header>
      {!store.host.editor && <h1>{mechanism?.title}</h1>}
      <Tabs<ViewGroup>
        id="groups"
        label="Views"
        tabs={VIEW_GROUPS}
        open={groupOf(saved.view)}
        nameOf={(group) => group.name}
        titleOf={(group) => group.purpose}
        onOpen={(group) => store.update(withViewOpened(lastViewOf(group, saved), saved))}
      />
      {session && <RunBar />}
      <Progress store={store} />
    </header>
  );
  return (
    <main data-status={statusOf(store)} data-revision={store.simulation.output?.input.session.revision}>
      {session ? (
        <PanelContext.Provider
          value={{
            store,
            saved,
            session,
            request: requestOf(saved, session.outline),
            logTime: isLogTime(saved, session.outline),
          }}
        >
          {header}
          <OpenGroup />
          <Working store={store} />
        </PanelContext.Provider>
      ) : (
        <>
          {header}
          <div class="open-group" {...panelOf('groups')}>
            <Notices store={store} />
          </div>
        </>
      )}
    </main>
  );
}
