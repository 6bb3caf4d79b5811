import numpy as np
import pytest
from scipy import special


@pytest.fixture(scope="session")
def edges_of_image():
    """By the definition. A single stride is for the long edges alone."""

    def edges(affinities, offsets, strides=1, bias=0.5):
        shape = affinities.shape[1:]
        here = np.indices(shape).reshape(len(shape), -1).T
        parts = []
        for k, offset in enumerate(offsets):
            stride = strides[k] if np.ndim(strides) else strides if np.abs(offset).max() > 1 else 1
            there = here + offset
            u = np.flatnonzero(((there >= 0) & (there < shape) & (here % stride == 0)).all(axis=1))
            p = np.clip(affinities[k].ravel()[u].astype(float), 1e-6, 1 - 1e-6)
            costs = special.logit(p) - special.logit(bias[k] if np.ndim(bias) else bias)
            parts.append((u, np.ravel_multi_index(there[u].T, shape), costs))
        u, v, costs = map(np.concatenate, zip(*parts, strict=True))
        return u.astype(np.int32), v.astype(np.int32), costs

    return edges
