import { MOST_EVENT_ROUNDS } from '../../engine/events/queue';

/** What `EventQueue` does, with its `simultaneousGroups`. */
export const C_EVENTS = `static int held[EVENTS], has_ended;

/* The firings to come, in the order of their lines. A delayed one has taken the values of its own assignments. */
static struct firing {
  int event;
  double time, *taken;
} *pending;
static int pending_count;

static double next_firing(void) {
  double time = INFINITY;
  for (int i = 0; i < pending_count; i++) time = fmin(time, pending[i].time);
  return time;
}

static void reset_events(void) {
  while (pending_count > 0) free(pending[--pending_count].taken);
  memcpy(held, HELD_AT_START, sizeof held);
  memset(is_changed, 0, sizeof is_changed);
  has_ended = 0;
}

/* Only the sign counts, so CVODE bisects, and stops just after a condition has changed. */
static int cvode_roots(double t, N_Vector y, double *signs, void *data) {
  conditions(t, NV_DATA_S(y), signs);
  for (int event = 0; event < EVENTS; event++) signs[event] = signs[event] != 0 ? 1 : -1;
  return 0;
}

static void add_firing(double t, int event, double delay, const double *values) {
  size_t size = (FIRST_ASSIGNMENTS[event + 1] - FIRST_ASSIGNMENTS[event]) * sizeof(double);
  struct firing firing = {event, t + delay, delay > 0 ? malloc(size) : NULL};
  pending = realloc(pending, (pending_count + 1) * sizeof firing);
  if (!(delay >= 0)) fail(t, "the delay of an event is negative or undefined");
  if (!pending || (delay > 0 && !firing.taken)) fail(t, "there is no memory for an event");
  if (firing.taken) memcpy(firing.taken, values + FIRST_ASSIGNMENTS[event], size);
  int at = pending_count++;
  for (; at > 0 && pending[at - 1].event > event; at--) pending[at] = pending[at - 1];
  pending[at] = firing;
}

/* Applies what is due, but not what that sets off. Right sides see the values from before. Gives how many fired. */
static int fire_due(double t, double *y) {
  static double holds[EVENTS], waits[EVENTS], values[ASSIGNMENTS];
  static char touched[STATES + CHANGEABLE];
  conditions(t, y, holds);
  delays(t, y, waits);
  effects(t, y, values);
  memset(touched, 0, sizeof touched);
  for (int event = 0; event < EVENTS; event++) {
    if (holds[event] != 0 && !held[event]) add_firing(t, event, waits[event], values);
    held[event] = holds[event] != 0;
  }
  int count = pending_count;
  pending_count = 0;
  for (int at = 0; at < count; at++) {
    struct firing firing = pending[at];
    if (firing.time > t + ROUNDING * fabs(t)) {
      pending[pending_count++] = firing;
      continue;
    }
    int first = FIRST_ASSIGNMENTS[firing.event], end = FIRST_ASSIGNMENTS[firing.event + 1], is_stale = 0;
    /* Two doses at one time add up. */
    for (int i = first; i < end; i++) is_stale |= touched[TARGETS[i]];
    if (is_stale) {
      set_parameters();
      effects(t, y, values);
      memset(touched, 0, sizeof touched);
    }
    for (int i = first; i < end; i++) {
      double value = firing.taken ? firing.taken[i - first] : values[i];
      touched[TARGETS[i]] = 1;
      if (TARGETS[i] < STATES) y[TARGETS[i]] = value;
      else is_changed[TARGETS[i] - STATES] = 1, changed[TARGETS[i] - STATES] = value;
    }
    has_ended |= ENDS_RUN[firing.event];
    free(firing.taken);
  }
  return count - pending_count;
}

static void fire_events(double t, double *y) {
  for (int pass = 0; fire_due(t, y) > 0; pass++) {
    if (pass == ${MOST_EVENT_ROUNDS}) fail(t, "events go on firing each other");
    set_parameters();
  }
}`;
