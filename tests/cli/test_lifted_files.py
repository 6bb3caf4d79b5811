import json

import pytest


@pytest.fixture
def path(root):
    return root / "tests/inputs/lifted-path.txt"


def test_eval_refuses_a_cluster_in_pieces(cli, path, tmp_path):
    (tmp_path / "labels").write_text("0 0\n1 1\n2 0\n")
    report = json.loads(cli("eval", path, "labels", "--json", status=1).stdout)
    assert report["disconnected_clusters"] == 1


def test_convert_keeps_lifted_edges_or_refuses(cli, path, tmp_path):
    cli("convert", path, "copy.txt")
    assert json.loads(cli("solve", "copy.txt", "--json").stdout)["objective"] == 0
    assert "lifted" in cli("convert", path, "flat.mtx", status=1).stderr
    assert not (tmp_path / "flat.mtx").exists()
