"""Timing and matrix fingerprints for the peers' scripts. Speed/Harness.cs and Speed/Fingerprint.cs do the same."""

import json
import time

import numpy as np
import scipy.sparse


def best(repeats, action, tidy=lambda result: None):
    """The least time of an action in seconds. What the action returns is given to tidy, outside the timing."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
        tidy(result)
    return min(times)


def report(line):
    print(json.dumps(line), flush=True)


def to_scipy(petsc_matrix):
    row_starts, columns, values = petsc_matrix.getValuesCSR()
    return scipy.sparse.csr_matrix((values, columns, row_starts))


def fingerprint(matrix, fixed_dofs=()):
    """Numbers that do not depend on the order of the dofs. A is without the fixed dofs, and r has its rows' norms."""
    free = np.setdiff1d(np.arange(matrix.shape[0]), list(fixed_dofs))
    A = matrix[free][:, free]
    r = np.sqrt(A.multiply(A) @ np.ones(len(free)))
    return {
        "free_dofs": len(free),
        "trace": A.diagonal().sum(),
        "norm": np.linalg.norm(r),
        "product_norm": np.linalg.norm(A @ r),
        "quadratic_form": r @ (A @ r),
    }
