import type { Theme, ThemeKind } from '../../jobs/figures/theme';

const EDITOR_THEMES: [className: string, kind: ThemeKind][] = [
  // A light high-contrast theme has both of the first two classes.
  ['vscode-high-contrast-light', 'contrast-light'],
  ['vscode-high-contrast', 'contrast-dark'],
  ['vscode-dark', 'dark'],
  ['vscode-light', 'light'],
];
const DARK = '(prefers-color-scheme: dark)';
const CONTRAST = '(prefers-contrast: more), (forced-colors: active)';

function themeKind(): ThemeKind {
  const editor = EDITOR_THEMES.find(([className]) => document.body.classList.contains(className));
  const shade = matchMedia(DARK).matches ? 'dark' : 'light';
  return editor?.[1] ?? (matchMedia(CONTRAST).matches ? `contrast-${shade}` : shade);
}

/** Tells the style sheet which kind of theme is on, and reads the colours that follow from it. */
export function applyTheme(): Theme {
  const kind = themeKind();
  document.body.dataset.theme = kind;
  const style = getComputedStyle(document.body);
  const read = (name: string): string => style.getPropertyValue(name).trim();
  return {
    kind,
    text: read('--text'),
    muted: read('--muted'),
    grid: read('--grid'),
    background: read('--background'),
    font: style.fontFamily,
  };
}

/** The editor sets classes on the body and colours on the root; a browser has media queries. */
export function watchTheme(changed: (theme: Theme) => void): void {
  const update = (): void => changed(applyTheme());
  const observer = new MutationObserver(update);
  observer.observe(document.body, { attributeFilter: ['class'] });
  observer.observe(document.documentElement, { attributeFilter: ['style'] });
  for (const query of [DARK, CONTRAST]) matchMedia(query).addEventListener('change', update);
}
