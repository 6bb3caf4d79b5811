"""A contraction kernel in python-graphblas, checked against the reference on every level."""

import graphblas as gb

import lacut


def contract(a, k):
    a, k = gb.io.from_scipy_sparse(a), gb.io.from_scipy_sparse(k)
    return k.T.mxm(a.mxm(k).new()).new()


report = lacut.check(
    lacut.generate("planted", edges=20_000), mode="P", steps={"contract": contract}
)
for row in report.operations:
    ratio = row.seconds / row.reference_seconds
    print(f"level {row.level:2}: {row.entries:6} entries, {ratio:.1f} times the reference")
print("agrees" if report.agrees else report.mismatch)
