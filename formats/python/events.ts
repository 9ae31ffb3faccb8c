import { MOST_EVENT_ROUNDS } from '../../engine/events/queue';

/** What `EventQueue` does, with its `simultaneousGroups`. */
export const PYTHON_EVENTS = `class Events:
    """The events of one run."""

    def __init__(self):
        self.held, self.changed, self.has_ended = np.array(HELD_AT_START), {}, False
        self.pending = []  # Of each firing to come: its event, its time, and the values that a delayed one has taken.

    def next_time(self):
        return min((time for _, time, _ in self.pending), default=np.inf)

    def take_due(self, t, y):
        """The firings whose time has come, in the order of their lines."""
        holds = conditions(t, y) != 0
        turned, self.held = np.flatnonzero(holds & ~self.held), holds
        for event, delay in zip(turned, delays(t, y)[turned]):
            if not delay >= 0:
                raise RuntimeError(f"At t = {t}, the delay of an event is {delay}.")
            self.pending.append((event, t + delay, effects(t, y) if delay > 0 else None))
        now = t + ROUNDING * abs(t)
        due = [firing for firing in self.pending if firing[1] <= now]
        self.pending = [firing for firing in self.pending if firing[1] > now]
        return sorted(due, key=lambda firing: firing[0])

    def fire(self, t, y):
        """Applies what is due, and what that sets off. Right sides see the values from before."""
        for _ in range(${MOST_EVENT_ROUNDS}):
            if not (due := self.take_due(t, y)):
                return
            values, touched = effects(t, y), set()
            for event, _, taken in due:
                own = range(FIRST_ASSIGNMENTS[event], FIRST_ASSIGNMENTS[event + 1])
                if any(TARGETS[index] in touched for index in own):  # Two doses at one time add up.
                    set_parameters(self.changed)
                    values, touched = effects(t, y), set()
                for index in own:
                    target, value = TARGETS[index], (values if taken is None else taken)[index]
                    touched.add(target)
                    if target < len(y):
                        y[target] = value
                    else:
                        self.changed[target - len(y)] = value
                self.has_ended |= ENDS_RUN[event]
            set_parameters(self.changed)
        raise RuntimeError(f"At t = {t}, events go on firing each other.")

    def find(self, solver, state_at):
        """The first time in the last step at which a condition has changed, by bisection, or None."""
        def has_changed(t):
            return np.any((conditions(t, state_at(t)) != 0) != self.held)

        before, after = solver.t_old, solver.t
        if not has_changed(after):
            return None
        while before < (middle := before + (after - before) / 2) < after:
            before, after = (before, middle) if has_changed(middle) else (middle, after)
        return after`;
