import os
import re
import subprocess
import sys

import matplotlib.pyplot as plt
import pytest


@pytest.mark.parametrize(
    ("example", "printed"),
    [
        ("segment_image", " regions"),
        ("signed_network", "4 camps"),
        ("communities", "4 communities, modularity 0.4198"),
        ("one_round", "3 triangles, 2 clusters"),
        ("convergence", "lower bound -"),
    ],
)
def test_each_example_draws_a_picture(root, tmp_path, example, printed):
    script = root / "docs/examples" / f"{example}.py"
    environment = {**os.environ, "MPLBACKEND": "agg"}
    assert printed in subprocess.check_output(
        [sys.executable, script, tmp_path / "out.png"], text=True, env=environment
    )
    assert plt.imread(tmp_path / "out.png").std() > 0.05


def test_similar_points_form_their_planted_clusters(root):
    script = root / "docs/examples/similar_points.py"
    assert subprocess.check_output([sys.executable, script], text=True) == "20 clusters\n"


def test_the_papers_loop_from_blocks_finds_the_planted_groups(root):
    script = root / "docs/examples/primal_dual.py"
    printed = subprocess.check_output([sys.executable, script], text=True)
    clusters, objective, bound = map(float, re.findall(r"-?[\d.]+", printed))
    assert clusters == 4
    assert bound <= objective < 0.99 * bound
