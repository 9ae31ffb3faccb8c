import katex from 'katex';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** No line ends in the middle of 4.9 × 10⁻⁵. */
function wholeNumbers(latex: string): string {
  return latex.replace(/\\times ?10/g, '\\times\\nobreak 10');
}

/** Typesets when it first comes near the screen, so that a long page opens at once. */
export function Typeset({ latex }: { latex: string }): JSX.Element {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return undefined;
    const observer = new IntersectionObserver(
      (entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        observer.disconnect();
        // Inline, which may break after a + or a −. `trust` is off, so no command can make a link or load a picture.
        katex.render(`\\displaystyle ${wholeNumbers(latex)}`, target, {
          throwOnError: false,
          strict: false,
          trust: false,
        });
      },
      { root: target.closest('[role=tabpanel]'), rootMargin: '300px' },
    );
    observer.observe(target);
    return () => observer.disconnect();
  }, [latex]);
  return <div ref={element} class="formula" />;
}
