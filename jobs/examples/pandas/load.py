"""Loads a results file into pandas:  python3 load.py results.h5"""

import sys

import h5py
import pandas as pd

with h5py.File(sys.argv[1]) as file:
    runs = pd.DataFrame({name: column.asstr()[:] if column.dtype.kind in "SO" else column[:]
                         for name, column in file["runs"].items()})
    good = runs.query("status == 'ok' and current == 1")
    print(good.groupby(["problem", "algorithm"])["optima_found"].agg(["count", "mean", "std"]))

    # A run's solutions are a slice of the flat datasets.
    run = good.iloc[0]
    x = file["solutions/x"][run.x_start:run.x_start + run.solution_count * run.dimension]
    solutions = pd.DataFrame(x.reshape(-1, run.dimension),
                             columns=[f"x{d + 1}" for d in range(run.dimension)])
    solutions["value"] = file["solutions/value"][run.solution_start:][:run.solution_count]
    print(f"\nThe first solutions of run {run.run} of {run.algorithm} on {run.problem}:")
    print(solutions.head())
