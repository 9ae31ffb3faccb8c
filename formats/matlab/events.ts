import { MOST_EVENT_ROUNDS } from '../../engine/events/queue';

/** Straight lines between this many points of a step are off by a millionth of what one line across it would be. */
const POINTS_IN_A_STEP = 1000;

/** What `EventQueue` does, with its `simultaneousGroups`. Octave's own `Events` draws one line across the step. */
export function matlabEvents(isDae: boolean): string {
  return `function [y, p, events] = fire_events(t, y, p, events, s)
  % Applies what is due, and what that sets off. Right sides see the values from before.
  for pass = 1:${MOST_EVENT_ROUNDS}
    [due, events] = take_due(t, y, p, events, s);
    if isempty(due)
      return
    end
    values = effects(t, y, p);
    touched = [];
    for firing = due
      own = events.first(firing.event):events.first(firing.event + 1) - 1;
      if any(ismember(events.targets(own), touched))  % Two doses at one time add up.
        values = effects(t, y, parameters(events));
        touched = [];
      end
      if ~isempty(firing.taken)
        values(own) = firing.taken(own);
      end
      for index = own
        target = events.targets(index);
        touched(end + 1) = target;
        if target <= numel(y)
          y(target) = values(index);
        else
          events.is_changed(target - numel(y)) = true;
          events.changed(target - numel(y)) = values(index);
        end
      end
      events.has_ended = events.has_ended || events.ends_run(firing.event);
    end
    p = parameters(events);${isDae ? '\n    y = consistent(t, y, p, s);' : ''}
  end
  error('At t = %g, events go on firing each other.', t);
end

function [due, events] = take_due(t, y, p, events, s)
  % The firings whose time has come, in the order of their lines. A delayed one has taken its values.
  holds = conditions(t, y, p) ~= 0;
  waits = delays(t, y, p);
  for event = reshape(find(holds & ~events.held), 1, [])
    firing = struct('event', event, 'time', t + waits(event), 'taken', []);
    if waits(event) > 0
      firing.taken = effects(t, y, p);
    elseif waits(event) ~= 0
      error('At t = %g, the delay of an event is %g.', t, waits(event));
    end
    events.pending(end + 1) = firing;
  end
  events.held = holds;
  is_due = [events.pending.time] <= t + s.rounding * abs(t);
  due = events.pending(is_due);
  [~, order] = sort([due.event]);
  due = due(order);
  events.pending = events.pending(~is_due);
end

function [t, y] = find_event(step, ends, has_changed, p, s)
  % The first time in a step at which a condition has changed, by bisection on a finer solution of that step.
  times = unique(linspace(step(1), step(2), ${POINTS_IN_A_STEP}));
  path = ends;
  if step(2) - step(1) > 1e-10 * abs(step(2))
    [~, path] = solve(times, ends(1, :).', p, s, []);
    path(end, :) = ends(2, :);
  else
    times = step;
  end
  before = step(1);
  t = step(2);
  y = ends(2, :).';
  middle = before + (t - before) / 2;
  while before < middle && middle < t
    knot = find(times <= middle, 1, 'last');
    state = (path(knot, :) + (middle - times(knot)) / diff(times(knot:knot + 1)) * diff(path(knot:knot + 1, :))).';
    if has_changed(middle, state)
      t = middle;
      y = state;
    else
      before = middle;
    end
    middle = before + (t - before) / 2;
  end
end`;
}
