import type { Start } from './task';

/** Work that starts only if it is still wanted after a while. */
export function delayed<Input, Result>(milliseconds: number, start: Start<Input, Result>): Start<Input, Result> {
  return (input, listener) => {
    let stop = (): void => {
      clearTimeout(timer);
      stop = () => {};
      listener.stopped();
    };
    const timer = setTimeout(() => {
      const ticket = start(input, listener);
      stop = () => ticket.stop();
    }, milliseconds);
    return { stop: () => stop() };
  };
}
