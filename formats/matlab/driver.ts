// The parts of the MATLAB function that are the same for every mechanism.

export const MATLAB_HELPERS = {
  if: `function value = choose(condition, a, b)
  if condition
    value = a;
  else
    value = b;
  end
end`,
  clampedPower: `function value = clamped_power(x, n)
  % A fractional power of a concentration that has slipped below zero is zero.
  if x <= 0 && n ~= floor(n)
    value = 0;
  else
    value = x^n;
  end
end`,
  occupancy: `function value = occupancy(r, n)
  % Hill's r^n / (1 + r^n), also where the power overflows.
  if r < 0 && n ~= floor(n)
    r = 0;
  end
  value = 1 / (1 + r^(-n));
end`,
  occupancySlope: `function value = occupancy_slope(r, n)
  if r == 0
    value = n * (abs(n) == 1);
  else
    value = n * occupancy(r, n) * occupancy(r, -n) / r;
  end
end`,
  digamma: `function value = digamma(x)
  % MATLAB's psi takes no negative argument.
  if x < 0
    value = psi(1 - x) - pi / tan(pi * x);
  else
    value = psi(x);
  end
end`,
  lookup: `function value = look_up(at, points, slope)
  knot = find(points(1, :) <= at, 1, 'last');
  if isempty(knot) || knot == size(points, 2)
    value = ~slope * points(2, max([1, knot]));
  else
    value = diff(points(2, knot:knot + 1)) / diff(points(1, knot:knot + 1));
    if ~slope
      value = points(2, knot) + value * (at - points(1, knot));
    end
  end
end`,
};

export const MATLAB_CONSISTENT = `function y = consistent(t, y, p, s)
  % Solves the algebraic equations for their unknowns, by Newton's method.
  unknown = ~s.differential;
  for iteration = 1:200
    f = rhs(t, y, p);
    J = jacobian(t, y, p, s);
    change = J(unknown, unknown) \\ f(unknown);
    y(unknown) = y(unknown) - change;
    if all(abs(change) <= 1e-3 * (s.rtol * abs(y(unknown)) + s.atol(unknown)))
      return
    end
  end
  error('At t = %g, the algebraic equations have no solution near the guess.', t);
end`;

export function matlabDriver(hasEvents: boolean, isDae: boolean): { body: string; functions: string } {
  const withEvents = (code: string): string => (hasEvents ? code : '');
  const body = `  s = settings();${withEvents('\n  events = s.events;')}
  p = parameters(${withEvents('events')});
  t = s.start;
  y = initial_values(t, [], p);
  rows = zeros(0, numel(y));
  row_times = [s.times, Inf];
  stop = 1;
  while true${isDae ? '\n    y = consistent(t, y, p, s);' : ''}${withEvents('\n    [y, p, events] = fire_events(t, y, p, events, s);')}
    while row_times(size(rows, 1) + 1) <= t
      rows(end + 1, :) = y;
    end
    if stop > size(s.stops, 2)${withEvents(' || events.has_ended')}
      break
    end
    before = s.stops(1, stop);
    after = s.stops(2, stop);${withEvents(`
    if any([events.pending.time] < before)
      after = min([events.pending.time]);
      before = after - max(s.rounding * abs(after), 1e-300);
    end`)}
    row_time = row_times(size(rows, 1) + 1);
    [t, y] = integrate(t, min(row_time, before), y, p, s${withEvents(', events.held')});
    if t >= before && row_time > before
      t = max(t, after);
      stop = stop + (after == s.stops(2, stop));
    end
  end
  row_times = row_times(1:size(rows, 1));${withEvents(`
  if events.has_ended && ~any(row_times >= t - s.rounding * abs(t))
    row_times(end + 1) = t;
    rows(end + 1, :) = y;
  end`)}

  if nargout > 0
    times = row_times(:);
    states = rows;
  else
    fprintf('%s\\n', s.header);
    fprintf(['%.15g', repmat(',%.17g', 1, numel(y)), '\\n'], [row_times(:), rows].');
  end`;
  const mass = `
  options = odeset(options, 'Mass', s.matrix(diag(double(s.differential))), 'MStateDependence', 'none');`;
  const functions = `function [t, y] = integrate(from, to, y, p, s${withEvents(', held')})
  t = max(from, to);
  if to - from <= 1e-14 * abs(from)
    return
  end${withEvents(`
  has_changed = @(t, y) any((conditions(min(t, to), y, p) ~= 0) ~= held);
  halts = @(t, y, flag) isempty(flag) && has_changed(t(end), y(:, end));`)}
  [reached, path] = solve([from, to], y, p, s, ${hasEvents ? 'halts' : '[]'});
  y = path(end, :).';${withEvents(`
  if all(isfinite(y)) && has_changed(reached(end), y)
    [t, y] = find_event(reached(end - 1:end), path(end - 1:end, :), has_changed, p, s);
    return
  end`)}
  if to - reached(end) > 1e-12 * abs(to) || ~all(isfinite(y))
    error('At t = %g, the solver failed.', reached(end));
  end
end

function [reached, path] = solve(times, y, p, s, halts)
  % The solver may look past the end, where the rates may already have switched.
  to = times(end);
  f = @(t, y) rhs(min(t, to), y, p);
  J = @(t, y) jacobian(min(t, to), y, p, s);
  options = odeset('RelTol', s.rtol, 'AbsTol', s.atol, 'MaxStep', min(s.max_step, to - times(1)), 'Jacobian', J, ...
                   'InitialSlope', initial_slope(times(1), y, p, s), 'OutputFcn', halts);${isDae ? mass : ''}
  [reached, path] = ode15s(f, times, y, options);
end

function slope = initial_slope(t, y, p, s)
  slope = rhs(t, y, p);${
    isDae
      ? `
  J = jacobian(t, y, p, s);
  known = s.differential;
  slope(~known) = -J(~known, ~known) \\ (J(~known, known) * slope(known));`
      : ''
  }
end

function J = jacobian(t, y, p, s)
  entries = jacobian_entries(t, y, p);
  % A sparse matrix drops its zeros, and Octave's solver crashes if the pattern changes.
  entries(entries == 0) = 1e-300;
  J = s.matrix(sparse(s.rows, s.columns, entries, numel(y), numel(y)));
end`;
  return { body, functions };
}
