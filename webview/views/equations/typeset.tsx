import katex from 'katex';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** Inline, so that a line may end after a + or a −; but not in the middle of 4.9 × 10⁻⁵. */
function typeset(latex: string, target: HTMLElement): void {
  const source = `\\displaystyle ${latex.replace(/\\times ?10/g, '\\times\\nobreak 10')}`;
  // Without `trust`, no command can make a link or load a picture.
  katex.render(source, target, { throwOnError: false, strict: false, trust: false });
}

/** Typesets when it first comes near the screen, so that a long page opens at once. */
export function Typeset({ latex }: { latex: string }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        observer.disconnect();
        // A task each, so that keys and clicks get in between.
        timer = setTimeout(() => typeset(latex, target));
      },
      { root: target.closest('[role=tabpanel]'), rootMargin: '300px' },
    );
    observer.observe(target);
    return () => {
      observer.disconnect();
      clearTimeout(timer);
    };
  }, [latex]);
  return <div ref={element} class="formula" />;
}
