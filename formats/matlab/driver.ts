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

/** What `EventQueue` does, with its `simultaneousGroups`. */
export const MATLAB_EVENTS = `function [y, p, events] = fire_events(t, y, p, events)
  % Applies the events whose time has come. Right sides see the values from before.
  holds = conditions(t, y, p) ~= 0;
  values = effects(t, y, p);
  touched = [];
  for event = find(holds & ~events.held).'
    own = find(events.owners == event);
    if any(ismember(events.targets(own), touched))  % Two doses at one time add up.
      values = effects(t, y, parameters(events));
      touched = [];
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
  end
  events.held = holds;
  p = parameters(events);
end`;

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
  const settle = (indent: string): string =>
    [
      isDae && 'y = consistent(t, y, p, s);',
      hasEvents && '[y, p, events] = fire_events(t, y, p, events);',
      isDae && hasEvents && 'y = consistent(t, y, p, s);',
    ]
      .flatMap((line) => (line ? `\n${indent}${line}` : []))
      .join('');
  const body = `  s = settings();${hasEvents ? '\n  events = s.events;' : ''}
  p = parameters(${hasEvents ? 'events' : ''});
  t = s.start;
  y = initial_values(t, [], p);${settle('  ')}
  rows = zeros(0, numel(y));
  for stop = s.stops
    while size(rows, 1) < numel(s.times) && s.times(size(rows, 1) + 1) < stop(2)
      next = min(s.times(size(rows, 1) + 1), stop(1));
      y = integrate(t, next, y, p, s);
      t = max(t, next);
      rows(end + 1, :) = y;
    end
    y = integrate(t, stop(1), y, p, s);
    t = stop(2);${settle('    ')}
  end
  rows(end + 1:numel(s.times), :) = repmat(y.', numel(s.times) - size(rows, 1), 1);

  if nargout > 0
    times = s.times(:);
    states = rows;
  else
    fprintf('%s\\n', s.header);
    fprintf(['%.15g', repmat(',%.17g', 1, numel(y)), '\\n'], [s.times(:), rows].');
  end`;
  const mass = `
  options = odeset(options, 'Mass', s.matrix(diag(double(s.differential))), 'MStateDependence', 'none');`;
  const functions = `function y = integrate(from, to, y, p, s)
  if to - from <= 1e-14 * abs(from)
    return
  end
  % The solver may look past the end, where the rates may already have switched.
  f = @(t, y) rhs(min(t, to), y, p);
  J = @(t, y) jacobian(min(t, to), y, p, s);
  options = odeset('RelTol', s.rtol, 'AbsTol', s.atol, 'MaxStep', min(s.max_step, to - from), 'Jacobian', J, ...
                   'InitialSlope', initial_slope(from, y, p, s));${isDae ? mass : ''}
  [reached, path] = ode15s(f, [from, to], y, options);
  y = path(end, :).';
  if to - reached(end) > 1e-12 * abs(to) || ~all(isfinite(y))
    error('At t = %g, the solver failed.', reached(end));
  end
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
  J = s.matrix(sparse(s.rows, s.columns, jacobian_entries(t, y, p), numel(y), numel(y)));
end`;
  return { body, functions };
}
