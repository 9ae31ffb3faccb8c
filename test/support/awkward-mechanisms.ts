/** Names that some target reserves, or could take for code. */
export const AWKWARD_NAMES = String.raw`
param lambda = 0.5, end = 2, exp = 1, p = 3, double = 0.1, pi = 2, "k-1" = 0.2, tables = 1, r1 = 1, γ = 1
species y = 1, np = 1, I = 1, NAN = 1, "a*/b" = 1, "it's" = 1, "=cmd()" = 1, OH- = 1, "<b>&amp;" = 1, compartment = 1
species OH_minus = 1, "50% \input{x} $y_1^2" = 1, "1,3-butadiene" = 1, Åβ = 1
y + np -> "__proto__" ; lambda * exp(-exp)
I + NAN -> constructor + STATES ; end * double * tables * r1
"a*/b" + "it's" -> "??/" ; p / pi
"=cmd()" + OH- <=> out ; "k-1", γ
"<b>&amp;" + compartment -> time ; 1
OH_minus + "50% \input{x} $y_1^2" -> None ; 1
"1,3-butadiene" + Åβ -> 0 ; 1
simulate 0 .. 2`;

export const EVERY_FUNCTION = `
param n = 1.5, none = 0
species A = 1, Z = 0
var u = 0.3, a = 0, b = 0, c = 0, d = 0, e = 2 * u
function f(x, u) = x * u + A
let unused = 1 / none
let inverse = 1 / Z
A -> B ; rate = hill(A, 0.5, n) + michaelis_menten(A, 1, 2) * 0.1 + 0.1 * sqrt(A)
du/dt = 0.2
da/dt = sin(u) + cos(u) + tan(u) + asin(u) + acos(u) + atan(u) + atan2(u, -1) + atan2(-u, 2) - a
db/dt = sinh(u) + cosh(u) + tanh(u) + asinh(u) + acosh(1 + u) + atanh(u) + ln(u) + log10(u) + sqrt(u) - b^3
dc/dt = abs(-u) + min(u, 2, 3) + max(u, -1) + floor(2.5 * n) + ceil(n) + mod(-u, 3) + factorial(2 * n) - 2^c
dd/dt = (u > 0) + (u > 0.1) - (u < 0 or not u > 5 and n != 1) + if(Z > 0, inverse, 1) + if(n, 1 / 2, 3) - -d^2 / 9
de/dt = f(u, 2) + arrhenius(2, 0.5, 1000, 300 + u) / 10 + troe(1, 2, 1 + u, 0.6) - e / (u / 2) / 3
simulate 0 .. 1`;
