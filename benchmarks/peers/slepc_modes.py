"""Time SLEPc's Krylov-Schur with MUMPS on the problems of Speed/ModeTimes.cs (Debian: python3-slepc4py).

Prints one JSON line per problem: seconds from the assembled matrices to ten eigenpairs, best of three.
"""

import numpy as np
from dolfin import (BoxMesh, FunctionSpace, Point, RectangleMesh, TestFunction, TrialFunction, VectorFunctionSpace,
                    as_backend_type, assemble, div, dot, dx, grad, inner, sym)
from harness import best, report
from petsc4py import PETSc
from slepc4py import SLEPc

REPEATS = 3
COUNT = 10
TOLERANCE = 1e-8


def membrane():
    space = FunctionSpace(RectangleMesh(Point(0, 0), Point(1.3, 1), 223, 223), "Lagrange", 2)
    u, v = TrialFunction(space), TestFunction(space)
    x, y = space.tabulate_dof_coordinates().T
    is_fixed = np.isclose(x, 0) | np.isclose(x, 1.3) | np.isclose(y, 0) | np.isclose(y, 1)
    return dot(grad(u), grad(v)) * dx, u * v * dx, is_fixed


def beam():
    space = VectorFunctionSpace(BoxMesh(Point(0, 0, 0), Point(8, 1.3, 1), 76, 10, 10), "Lagrange", 2)
    u, v = TrialFunction(space), TestFunction(space)
    is_fixed = np.isclose(space.tabulate_dof_coordinates()[:, 0], 0)
    return (2 * inner(sym(grad(u)), grad(v)) + div(u) * div(v)) * dx, dot(u, v) * dx, is_fixed


def free_matrix(form, is_fixed):
    free = PETSc.IS().createGeneral(np.flatnonzero(~is_fixed).astype(PETSc.IntType))
    matrix = as_backend_type(assemble(form)).mat().createSubMatrix(free, free)
    matrix.setOption(PETSc.Mat.Option.SPD, True)
    return matrix


def solve(stiffness, mass):
    solver = SLEPc.EPS().create()
    solver.setOperators(stiffness, mass)
    solver.setProblemType(SLEPc.EPS.ProblemType.GHEP)
    solver.setType(SLEPc.EPS.Type.KRYLOVSCHUR)
    solver.setDimensions(COUNT)
    solver.setTolerances(TOLERANCE)
    solver.setTarget(0)
    solver.setWhichEigenpairs(SLEPc.EPS.Which.TARGET_MAGNITUDE)
    solver.getST().setType(SLEPc.ST.Type.SINVERT)
    linear = solver.getST().getKSP()
    linear.setType("preonly")
    linear.getPC().setType("cholesky")
    linear.getPC().setFactorSolverType("mumps")
    solver.solve()
    return solver


def measure(name, build):
    stiffness_form, mass_form, is_fixed = build()
    stiffness = free_matrix(stiffness_form, is_fixed)
    mass = free_matrix(mass_form, is_fixed)
    line = {"problem": name, "dofs": len(is_fixed), "program": "SLEPc " + ".".join(map(str, SLEPc.Sys.getVersion()))}

    def read_and_destroy(solver):
        line["eigenvalues"] = sorted(solver.getEigenvalue(index).real for index in range(COUNT))
        solver.destroy()

    line["seconds"] = best(REPEATS, lambda: solve(stiffness, mass), tidy=read_and_destroy)
    return line


if __name__ == "__main__":
    report(measure("membrane-p2-2d", membrane))
    report(measure("beam-p2-3d", beam))
