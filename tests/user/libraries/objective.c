/* x1 + 10 x2, except that some values of x1 make it misbehave. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "whalefarm/problems/user/c_interface.h"

#ifndef VERSION
#define VERSION WHALEFARM_OBJECTIVE_VERSION
#endif

static long calls = 0;

int whalefarm_objective_version(void) {
#ifdef CRASH_ON_LOAD
  raise(SIGSEGV);
#endif
  return VERSION;
}

int whalefarm_objective_start(int dimension) { return dimension == 2 ? 0 : 7; }

double whalefarm_objective(int dimension, const double* x) {
  printf("call %ld in %d dimensions\n", ++calls, dimension);
#ifdef CRASH_AT_CALL
  if (calls == CRASH_AT_CALL) raise(SIGSEGV);
#else
  if (x[0] == 1) raise(SIGSEGV);
#endif
  if (x[0] == 2) exit(3);
  if (x[0] == 3) pause();
  return x[0] == 4 ? NAN : x[0] + 10 * x[1];
}

void whalefarm_objective_finish(void) {
  FILE* file = fopen("calls.txt", "w");
  fprintf(file, "%ld", calls);
  fclose(file);
}
