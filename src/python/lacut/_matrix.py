"""A matrix that stays in its back end's memory."""

import warnings
from typing import Any

from scipy import sparse

from lacut import _core
from lacut._forms import graph_from_matrix
from lacut._options import make_options
from lacut._squares import as_scipy, as_square, compressed_rows, scipy_of


class Matrix:
    """Symmetric costs without a diagonal. The blocks take and return it without copying it.

    Args:
        matrix: Any matrix that `solve` takes.
        options: `backend`, `threads` and `device`, on which all blocks then run.
    """

    def __init__(self, matrix: Any, **options: Any) -> None:
        is_held = isinstance(matrix, _core.Matrix)
        self._held: _core.Matrix = (
            matrix if is_held else held(as_scipy(matrix), make_options(**options))
        )

    @property
    def shape(self) -> tuple[int, int]:
        return (self._held.nodes, self._held.nodes)

    @property
    def nnz(self) -> int:
        return self._held.entries

    @property
    def backend(self) -> str:
        return self._held.backend

    def to_scipy(self) -> sparse.csr_array:
        """A copy on the host. The columns of a row may come in any order."""
        return scipy_of(self._held.arrays())

    def __repr__(self) -> str:
        return f"<lacut.Matrix of {self.shape[0]} nodes and {self.nnz} entries on {self.backend}>"

    def __reduce__(self) -> tuple[type["Matrix"], tuple[sparse.csr_array]]:
        return Matrix, (self.to_scipy(),)


def held(matrix: Any, options: _core.Options) -> _core.Matrix:
    """Any matrix, in the memory of a back end."""
    if isinstance(matrix, Matrix):
        if options.backend not in ("auto", matrix.backend):
            raise ValueError(f"the Matrix lies on {matrix.backend}, and not on {options.backend}")
        return matrix._held
    matrix = as_scipy(matrix)
    if not sparse.issparse(matrix):
        return _core.Matrix(graph_from_matrix(matrix, threads=options.threads), options)
    result = _core.matrix_from_csr(*compressed_rows(as_square(matrix, "matrix"), "matrix"), options)
    for note in result.notes:
        warnings.warn(note, stacklevel=3)
    return result


def like(given: Any, result: _core.Matrix) -> Any:
    """A Matrix for one who gave a Matrix, and otherwise SciPy's."""
    return Matrix(result) if isinstance(given, Matrix) else scipy_of(result.arrays())
