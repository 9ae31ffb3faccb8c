// The parts of the C program that are the same for every mechanism.

export const C_INCLUDES = `#define _POSIX_C_SOURCE 199309L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#ifdef USE_KLU
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>
#endif
#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif

/* A long function comes in parts, since the time to optimise one grows faster than its length. */
#ifdef __GNUC__
#define PART static __attribute__((noinline)) void
#else
#define PART static void
#endif`;

export const C_HELPERS = {
  clampedPower: `/* A fractional power of a concentration that has slipped below zero is zero. */
static double clamped_power(double x, double n) { return x <= 0 && n != floor(n) ? 0 : pow(x, n); }`,
  occupancy: `/* Hill's r^n / (1 + r^n), also where the power overflows. */
static double occupancy(double r, double n) {
  double odds = pow(r < 0 && n != floor(n) ? 0 : r, n);
  return isinf(odds) ? 1 : odds / (1 + odds);
}`,
  occupancySlope: `static double occupancy_slope(double r, double n) {
  return r == 0 ? (fabs(n) == 1 ? n : 0) : n * occupancy(r, n) * occupancy(r, -n) / r;
}`,
  factorial: 'static double factorial(double n) { return n >= 0 && n == floor(n) ? round(tgamma(n + 1)) : NAN; }',
  digamma: `/* Only the Jacobian uses it. */
static double digamma(double x) {
  const double pi = acos(-1.0);
  if (x <= 0) return digamma(1 - x) - pi / tan(pi * x);
  if (x < 20) return digamma(x + 1) - 1 / x;
  double s = 1 / (x * x);
  return log(x) - 0.5 / x - s * (1.0 / 12 - s * (1.0 / 120 - s * (1.0 / 252 - s / 240)));
}`,
  lookup: `static double table(double at, int count, const double *x, const double *y, int slope) {
  int low = 0, high = count - 1;
  if (at < x[low] || at >= x[high]) return slope ? 0 : y[at < x[low] ? low : high];
  while (high - low > 1) {
    int middle = (low + high) / 2;
    if (x[middle] <= at) low = middle;
    else high = middle;
  }
  double rise = (y[high] - y[low]) / (x[high] - x[low]);
  return slope ? rise : y[low] + rise * (at - x[low]);
}`,
};

export const C_FAIL = `static void fail(double t, const char *reason) {
  fprintf(stderr, "At t = %g, %s.\\n", t, reason);
  exit(1);
}`;

export function cDriver(hasEvents: boolean): string {
  const withEvents = (code: string): string => (hasEvents ? code : '');
  return `static int cvode_rhs(double t, N_Vector y, N_Vector f, void *data) {
  rhs(t, NV_DATA_S(y), NV_DATA_S(f));
  /* CVODE then tries a shorter step. */
  for (int i = 0; i < STATES; i++) if (!isfinite(NV_DATA_S(f)[i])) return 1;
  return 0;
}

static int cvode_jacobian(double t, N_Vector y, N_Vector f, SUNMatrix J, void *data, N_Vector a, N_Vector b, N_Vector c) {
#ifdef USE_KLU
  if (SUNMatGetID(J) == SUNMATRIX_SPARSE) {
    for (int column = 0; column <= STATES; column++) SM_INDEXPTRS_S(J)[column] = COLUMN_STARTS[column];
    for (int entry = 0; entry < ENTRIES; entry++) SM_INDEXVALS_S(J)[entry] = ROWS[entry];
    jacobian(t, NV_DATA_S(y), SM_DATA_S(J));
    return 0;
  }
#endif
  static double entries[ENTRIES];
  jacobian(t, NV_DATA_S(y), entries);
  for (int column = 0; column < STATES; column++) {
    for (int i = COLUMN_STARTS[column]; i < COLUMN_STARTS[column + 1]; i++) SM_ELEMENT_D(J, ROWS[i], column) = entries[i];
  }
  return 0;
}

struct run {
  void *cvode;
  N_Vector y;
  double *rows, reached;
  int row_count;
  long steps, rhs, jacobians, factorizations;
};

static void add_rows(struct run *run, double last) {
  for (; run->row_count < OUTPUTS && TIMES[run->row_count] <= last; run->row_count++) {
    memcpy(run->rows + (size_t)run->row_count * STATES, NV_DATA_S(run->y), STATES * sizeof(double));
  }
}

static void settle(struct run *run, double t) {${withEvents('\n  fire_events(t, NV_DATA_S(run->y));')}
  add_rows(run, t);
}

/* From t to the end, or to an event on the way. Gives the time that it reached. */
static double integrate(struct run *run, double t, double end) {
  double start = t;
  long count;
  CVodeReInit(run->cvode, t, run->y);
  CVodeSetStopTime(run->cvode, end);
  while (t < end) {
    double next = run->row_count < OUTPUTS ? fmin(TIMES[run->row_count], end) : end;
    /* CVODE refuses a first stretch that is only round-off. */
    int flag = next - start > 1e-14 * fabs(start) ? CVode(run->cvode, next, run->y, &t, CV_NORMAL) : CV_SUCCESS;
    if (flag < 0) fail(t, "CVODE failed");
    if (flag == CV_ROOT_RETURN) break;
    if (next == end) t = end;
    else add_rows(run, next);
  }
  CVodeGetNumSteps(run->cvode, &count), run->steps += count;
  CVodeGetNumRhsEvals(run->cvode, &count), run->rhs += count;
  CVodeGetNumJacEvals(run->cvode, &count), run->jacobians += count;
  CVodeGetNumLinSolvSetups(run->cvode, &count), run->factorizations += count;
  if (run->steps > MAX_STEPS) fail(t, "the solver has taken too many steps");
  return t;
}

static void simulate(struct run *run) {
  double t = START;
  run->row_count = run->steps = run->rhs = run->jacobians = run->factorizations = 0;${withEvents('\n  reset_events();')}
  set_parameters();
  initial_values(t, NULL, NV_DATA_S(run->y));
  settle(run, t);
  for (size_t stop = 0; stop < sizeof STOPS / sizeof STOPS[0]${withEvents(' && !has_ended')};) {
    double before = STOPS[stop][0], after = STOPS[stop][1];${withEvents(`
    if (next_firing() < before) after = next_firing(), before = after - fmax(ROUNDING * fabs(after), 1e-300);`)}
    if (before - t > 1e-14 * fabs(t)) t = integrate(run, t, before);
    /* Unless an event has come between. */
    if (before - t <= 1e-14 * fabs(t)) {
      add_rows(run, before);
      t = fmax(t, after);
      stop += after == STOPS[stop][1];
    }
    settle(run, t);
  }
  run->reached = t;
}

static void print_row(double t, const double *y) {
  printf("%.15g", t);
  for (int i = 0; i < STATES; i++) printf(",%.17g", y[i]);
  putchar('\\n');
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return 1e3 * now.tv_sec + 1e-6 * now.tv_nsec;
}

static int usage(void) {
  fputs("Options: --rtol X, --atol X, --repeat N, --linear dense|klu (klu needs -DUSE_KLU)\\n", stderr);
  return 2;
}

int main(int argc, char **argv) {
  double rtol = RTOL, atol = -1, best = INFINITY;
  int repeat = 1;
  const char *linear = "dense";
#ifdef USE_KLU
  if (STATES > 30) linear = "klu";
#endif
  for (int i = 1; i < argc; i += 2) {
    if (i + 1 == argc) return usage();
    if (strcmp(argv[i], "--rtol") == 0) rtol = atof(argv[i + 1]);
    else if (strcmp(argv[i], "--atol") == 0) atol = atof(argv[i + 1]);
    else if (strcmp(argv[i], "--repeat") == 0) repeat = atoi(argv[i + 1]);
    else if (strcmp(argv[i], "--linear") == 0) linear = argv[i + 1];
    else return usage();
  }

  SUNContext context;
  SUNContext_Create(SUN_COMM_NULL, &context);
#if SUNDIALS_VERSION_MAJOR >= 7
  /* Its warnings would go into the CSV. */
  SUNLogger logger;
  SUNContext_GetLogger(context, &logger);
  SUNLogger_SetWarningFilename(logger, "stderr");
#endif
  struct run run = {.cvode = CVodeCreate(CV_BDF, context), .y = N_VNew_Serial(STATES, context)};
  N_Vector tolerances = N_VNew_Serial(STATES, context);
  SUNMatrix matrix = NULL;
  SUNLinearSolver solver = NULL;
  if (strcmp(linear, "dense") == 0) {
    matrix = SUNDenseMatrix(STATES, STATES, context);
    solver = SUNLinSol_Dense(run.y, matrix, context);
  }
#ifdef USE_KLU
  if (strcmp(linear, "klu") == 0) {
    matrix = SUNSparseMatrix(STATES, STATES, ENTRIES, CSC_MAT, context);
    solver = SUNLinSol_KLU(run.y, matrix, context);
    SUNLinSol_KLUSetOrdering(solver, 0); /* AMD, which fills in less than the default on such matrices. */
  }
#endif
  if (!solver || repeat < 1 || !(rtol > 0)) return usage();
  run.rows = malloc((size_t)OUTPUTS * STATES * sizeof(double));
  if (!run.rows) fail(START, "there is no memory for the result");
  for (int i = 0; i < STATES; i++) NV_Ith_S(tolerances, i) = atol >= 0 ? atol : ATOL[i];
  N_VConst(0, run.y);
  CVodeInit(run.cvode, cvode_rhs, START, run.y);
  CVodeSVtolerances(run.cvode, rtol, tolerances);
  CVodeSetLinearSolver(run.cvode, solver, matrix);
  CVodeSetJacFn(run.cvode, cvode_jacobian);
  CVodeSetMaxNumSteps(run.cvode, MAX_STEPS);
  CVodeSetMaxStep(run.cvode, MAX_STEP);${withEvents('\n  CVodeRootInit(run.cvode, EVENTS, cvode_roots);')}

  while (repeat-- > 0) {
    double started = milliseconds();
    simulate(&run);
    best = fmin(best, milliseconds() - started);
  }
  puts(HEADER);
  for (int row = 0; row < run.row_count; row++) print_row(TIMES[row], run.rows + (size_t)row * STATES);${withEvents(`
  int has_row = run.row_count > 0 && TIMES[run.row_count - 1] >= run.reached - ROUNDING * fabs(run.reached);
  if (has_ended && !has_row) print_row(run.reached, NV_DATA_S(run.y));`)}
  fprintf(stderr, "{\\"solveMs\\": %.6g, \\"steps\\": %ld, \\"rhs\\": %ld, \\"jacobians\\": %ld, \\"factorizations\\": %ld}\\n", best,
          run.steps, run.rhs, run.jacobians, run.factorizations);

  free(run.rows);
  CVodeFree(&run.cvode);
  SUNLinSolFree(solver);
  SUNMatDestroy(matrix);
  N_VDestroy(tolerances);
  N_VDestroy(run.y);
  SUNContext_Free(&context);
  return 0;
}`;
}
