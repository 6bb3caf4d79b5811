"""Both products in python-graphblas, checked against the reference on every level."""

import graphblas as gb

import lacut


def contract(a, k):
    a, k = gb.io.from_scipy_sparse(a), gb.io.from_scipy_sparse(k)
    return k.T.mxm(a.mxm(k).new()).new()


def conflicted_walks(a, hops):
    a = gb.io.from_scipy_sparse(a)
    attraction = a.select(">", 0).new().apply(gb.unary.one).new()
    walks = attraction
    for _ in range(hops - 2):
        walks = walks.mxm(attraction).new()
    return walks.mxm(attraction).new(mask=a.select("<", 0).new().S)


steps = {"contract": contract, "conflicted_walks": conflicted_walks}
report = lacut.check(lacut.generate("planted", edges=20_000), mode="PD", steps=steps)
for row in report.operations:
    ratio = row.seconds / row.reference_seconds
    print(
        f"level {row.level:2}: {row.name}, {row.entries} entries, {ratio:.1f} times the reference"
    )
print("agrees" if report.agrees else report.mismatch or report.incomplete)
