const words = (text: string): string[] => text.split(/\s+/);

/** Of MATLAB and of Octave. */
const KEYWORDS =
  words(`break case catch classdef continue do else elseif end end_try_catch end_unwind_protect endarguments
  endclassdef endenumeration endevents endfor endfunction endif endmethods endparfor endproperties endspmd endswitch
  endwhile for function global if otherwise parfor persistent return spmd switch try until unwind_protect
  unwind_protect_cleanup while arguments enumeration events methods properties varargin varargout nargin nargout`);
const CALLED_BY_EQUATIONS =
  words(`Inf NaN zeros imag choose clamped_power look_up exp log log10 sqrt abs min max floor ceil
  erf erfc gamma digamma factorial sin cos tan asin acos atan atan2 sinh cosh tanh asinh acosh atanh occupancy occupancy_slope`);
const CALLED_BY_DRIVER = words(`settings parameters initial_values rhs jacobian jacobian_entries integrate solve
  initial_slope consistent conditions delays effects fire_events take_due find_event all any diag diff double error false
  find fprintf full isempty isfinite ismember linspace logical numel ode15s odeset pi psi repmat reshape size sort sparse
  struct true unique`);

/** What a name of the user's cannot be in the functions that hold the equations. */
export const RESERVED = [...KEYWORDS, ...CALLED_BY_EQUATIONS, ...words('t y p out tables')];

/** A file of such a name cannot be called, or would be called in place of the function that is meant. */
const TAKEN = new Set([...KEYWORDS, ...CALLED_BY_EQUATIONS, ...CALLED_BY_DRIVER]);
/** MATLAB's `namelengthmax`. */
const LONGEST_NAME = 63;

/** MATLAB calls a function by the name of its file, which must therefore be an identifier. */
export function callableName(stem: string): string {
  const plain = stem
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/^[^A-Za-z0-9]+|\W+$/g, '')
    .replace(/\W+/g, '_');
  const isUsable = /^[A-Za-z]/.test(plain) && !TAKEN.has(plain);
  return (isUsable ? plain : `model${plain && '_'}${plain}`).slice(0, LONGEST_NAME);
}
