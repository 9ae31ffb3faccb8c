// The parts of the Python script that are the same for every mechanism.

export const PYTHON_HELPERS = {
  clampedPower: `def clamped_power(x, n):
    """A fractional power of a concentration that has slipped below zero is zero."""
    return np.float64(0) if x <= 0 and n != np.floor(n) else np.power(np.float64(x), n)`,
  occupancy: `def occupancy(r, n):
    """Hill's r^n / (1 + r^n), also where the power overflows."""
    odds = np.power(np.float64(0 if r < 0 and n != np.floor(n) else r), n)
    return np.float64(1) if np.isinf(odds) else odds / (1 + odds)`,
  occupancySlope: `def occupancy_slope(r, n):
    if r == 0:
        return np.float64(n if abs(n) == 1 else 0)
    return n * occupancy(r, n) * occupancy(r, -n) / r`,
  factorial: `def factorial(n):
    return scipy.special.gamma(n + 1) if n >= 0 and n == np.floor(n) else np.nan`,
  lookup: `def table_slope(at, xs, ys):
    knot = np.searchsorted(xs, at, side="right")
    return (ys[knot] - ys[knot - 1]) / (xs[knot] - xs[knot - 1]) if 0 < knot < len(xs) else 0.0`,
};

export function pythonDriver(hasEvents: boolean): string {
  const withEvents = (code: string): string => (hasEvents ? code : '');
  return `def simulate(method=METHOD, rtol=RTOL, atol=ATOL):
    """Gives the states at TIMES, a row each, and the counts of the work done.${withEvents(`

    If an event ends the run, there are no later rows, but one for that moment, which is counts["endedAt"].
    `)}"""
    takes_sparse = method != "LSODA" and len(NAMES) > 100
    options = dict(rtol=rtol, atol=atol, max_step=MAX_STEP, jac=jacobian if takes_sparse else dense_jacobian)
    rows, counts = [], dict(steps=0, rhs=0, jacobians=0, factorizations=0)

    def add_rows(last, state_at):
        while len(rows) < len(TIMES) and TIMES[len(rows)] <= last:
            rows.append(np.array(state_at(TIMES[len(rows)])))

    def settle(t, y):${withEvents('\n        events.fire(t, y)')}
        add_rows(t, lambda _: y)

    def integrate(t, y, end):
        # LSODA's own first step may be lost in the round-off of t, and it says so on standard output.
        first_step = min(1e-10 * abs(t), end - t) if method == "LSODA" and t != 0 else None
        solver = getattr(scipy.integrate, method)(rhs, t, y, end, first_step=first_step, **options)
        while solver.status == "running":
            message = solver.step()
            counts["steps"] += 1
            if solver.status == "failed" or not np.all(np.isfinite(solver.y)):
                raise RuntimeError(f"At t = {solver.t}, the solver failed: {message or 'a value is not finite'}")
            if counts["steps"] > MAX_STEPS:
                raise RuntimeError(f"At t = {solver.t}, the solver has taken {MAX_STEPS} steps.")
            t, y = solver.t, solver.y${withEvents(`
            state_at = solver.dense_output()
            if (event := events.find(solver, state_at)) is not None:
                add_rows(np.nextafter(event, -np.inf), state_at)
                t, y = event, state_at(event)
                break`)}
            if len(rows) < len(TIMES) and TIMES[len(rows)] < t:
                add_rows(np.nextafter(t, -np.inf), solver.dense_output())
        for name, count in ("rhs", solver.nfev), ("jacobians", solver.njev), ("factorizations", solver.nlu):
            counts[name] += int(count)
        return t, y.copy()
${withEvents('\n    events = Events()')}
    set_parameters()
    t, y = START, initial_values()
    with np.errstate(all="ignore"):
        settle(t, y)
        for stop in STOPS:
            before, after = None, None
            while (before, after) != stop${withEvents(' and not events.has_ended')}:
                before, after = stop${withEvents(`
                if (arrival := events.next_time()) < before:
                    before, after = arrival - max(ROUNDING * abs(arrival), 1e-300), arrival`)}
                if before - t > 1e-14 * abs(t):
                    t, y = integrate(t, y, before)
                if before - t > 1e-14 * abs(t):  # An event has come between.
                    before, after = t, t
                else:
                    add_rows(before, lambda _: y)
                t = max(t, after)
                settle(t, y)${withEvents(`
    if events.has_ended:
        counts["endedAt"] = float(t)
        if not rows or TIMES[len(rows) - 1] < t - ROUNDING * abs(t):
            rows.append(y)`)}
    return np.array(rows), counts


def main():
    parser = argparse.ArgumentParser(description="Prints the trajectory as CSV, and its cost on standard error.")
    parser.add_argument("--method", default=METHOD, choices=["BDF", "Radau", "LSODA"])
    parser.add_argument("--rtol", type=float, default=RTOL)
    parser.add_argument("--atol", type=float, default=ATOL)
    parser.add_argument("--repeat", type=int, default=1, help="solve this many times; solveMs is the best")
    arguments = parser.parse_args()
    best = np.inf
    for _ in range(max(1, arguments.repeat)):
        started = time.perf_counter()
        try:
            rows, counts = simulate(arguments.method, arguments.rtol, arguments.atol)
        except (RuntimeError, ValueError) as error:
            sys.exit(str(error))
        best = min(best, time.perf_counter() - started)
    sys.stdout.reconfigure(encoding="utf-8")
    print(HEADER)
    for t, row in zip(${hasEvents ? 'TIMES[: len(rows) - 1] + [counts.get("endedAt", TIMES[-1])]' : 'TIMES'}, rows):
        print(",".join(repr(float(value)) for value in (t, *row)))
    print(json.dumps(dict(solveMs=1000 * best, **counts)), file=sys.stderr)


set_parameters()

if __name__ == "__main__":
    main()`;
}
