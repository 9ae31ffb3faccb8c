import type { Saved, ViewName } from './saved';

/** What a user wants, and the views that serve it. A group opens on its first view until another has been chosen. */
export const VIEW_GROUPS = [
  { name: 'Plot', purpose: 'See the run', views: ['Plot'] },
  { name: 'Understand', purpose: 'See why it goes as it does', views: ['Equations', 'Budget', 'Network', 'Stiffness'] },
  { name: 'Vary', purpose: 'See what other values would do', views: ['Sweep', 'Sensitivity', 'Steady state'] },
  { name: 'Fit data', purpose: 'Match the model to measurements', views: ['Fit'] },
  { name: 'Solvers', purpose: 'Compare solvers on this run', views: ['Solvers'] },
] as const satisfies { name: string; purpose: string; views: ViewName[] }[];

export interface ViewGroup {
  name: string;
  purpose: string;
  views: readonly ViewName[];
}

export function groupOf(view: ViewName): ViewGroup {
  return VIEW_GROUPS.find((group: ViewGroup) => group.views.includes(view)) ?? VIEW_GROUPS[0];
}

type Visits = Pick<Saved, 'view' | 'recentViews'>;

export function lastViewOf(group: ViewGroup, { view, recentViews = [] }: Visits): ViewName {
  return [view, ...recentViews].find((one) => group.views.includes(one)) ?? group.views[0];
}

export function withViewOpened(next: ViewName, { view, recentViews = [] }: Visits): Visits {
  return { view: next, recentViews: [...new Set([next, view, ...recentViews])] };
}
