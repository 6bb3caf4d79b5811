import os
import subprocess
import sys

import matplotlib.pyplot as plt
import pytest


@pytest.mark.parametrize(
    ("example", "printed"),
    [
        ("segment_image", " regions"),
        ("signed_network", "4 camps"),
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
