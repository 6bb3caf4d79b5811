"""The command, as a user's shell sees it."""

import csv
import gzip
import json
import os
import pty
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

TRIANGLE = "10 20 2\n20 30 1\n10 30 -3\n20 10 1\n30 30 5\n"


@pytest.fixture
def triangle(tmp_path):
    (tmp_path / "g.txt").write_text(TRIANGLE)
    return "g.txt"


@pytest.fixture(scope="module")
def large(command, tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "g.txt"
    subprocess.run(
        [command, "generate", "grid2d", "--edges", "6e5", "--noise", "1.5", "-o", path], check=True
    )
    return path


def test_solve_reports_and_eval_agrees(cli, triangle, tmp_path):
    report = json.loads(
        cli("solve", triangle, "-o", "labels", "--json", "--cut-edges", "cut.csv").stdout
    )
    assert (tmp_path / "labels").read_text() == "10 0\n20 0\n30 1\n"
    assert (tmp_path / "cut.csv").read_text().splitlines()[:3] == ["u,v,cut", "10,20,0", "20,30,1"]
    expected = {
        "objective": -2,
        "lower_bound": -2,
        "gap": 0,
        "status": "optimal",
        "clusters": 2,
        "nodes": 3,
        "edges": 3,
        "merged_edges": 1,
        "self_loops": 1,
        "mode": "balanced",
    }
    assert expected.items() <= report.items()
    assert {"read", "solve", "contract"} <= report["seconds"].keys()
    assert json.loads(cli("eval", triangle, "labels", "--json").stdout)["objective"] == -2
    assert "1 parallel or reverse edges summed; 1 self-loops" in cli("solve", triangle).stdout


def test_mode_d_has_no_objective(cli, triangle):
    assert json.loads(cli("solve", triangle, "--mode", "D", "--json").stdout)["objective"] is None


def test_pipes_in_and_out(cli, tmp_path):
    (tmp_path / "packed").write_bytes(gzip.compress(TRIANGLE.encode()))
    with (tmp_path / "packed").open() as packed:
        assert cli("solve", "-", "-o", "-", stdin=packed).stdout == "10 0\n20 0\n30 1\n"


def test_shuffled_lines_give_the_same_labels(cli, large, tmp_path):
    lines = large.read_text().splitlines()[1:]
    np.random.default_rng(0).shuffle(lines)
    (tmp_path / "shuffled").write_text("\n".join(lines) + "\n")
    first, second = (
        cli("solve", path, "--mode", "P", "-o", "-").stdout for path in (large, "shuffled")
    )
    assert hash(first) == hash(second)


@pytest.mark.parametrize(
    "arguments",
    [
        ["--mode", "quick"],
        ["--threads", "-1"],
        ["--time-limit", "nan"],
        ["--mode", "D", "-o", "x"],
        ["--mode", "P", "--init", "x"],
        ["--json", "-o", "-"],
        ["--bias", "0.3"],
        ["--cycle-length", "9"],
    ],
)
def test_wrong_usage_exits_with_2(cli, triangle, arguments):
    assert cli("solve", triangle, *arguments, status=2).stderr


def test_the_output_place_is_checked_first(cli, triangle, tmp_path):
    assert "missing/labels" in cli("solve", "no-input", "-o", "missing/labels", status=1).stderr
    assert "named twice" in cli("solve", triangle, "-o", triangle, status=1).stderr
    assert (tmp_path / triangle).read_text() == TRIANGLE


def test_a_full_disk_is_an_error_and_keeps_the_old_file(cli, large, triangle, tmp_path):
    (tmp_path / "labels").write_text("old")
    cli(
        "solve",
        large,
        "--mode",
        "P",
        "-o",
        "labels",
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
    )
    assert (tmp_path / "labels").read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["g.txt", "labels"]
    with Path("/dev/full").open("w") as full:
        assert "No space left" in cli("solve", triangle, status=1, stdout=full).stderr


def test_a_closed_pipe_is_an_error(cli, triangle):
    reader, writer = os.pipe()
    os.close(reader)
    assert "Broken pipe" in cli("solve", triangle, "-o", "-", status=1, stdout=writer).stderr
    os.close(writer)


@pytest.mark.usefixtures("ctrl_c")
def test_ctrl_c_after_the_progress_line_still_writes_labels(cli, command, large, tmp_path):
    screen, terminal = pty.openpty()
    arguments = [command, "solve", large, "--mode", "best", "--json", "-o", tmp_path / "labels"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=terminal) as solve:
        os.close(terminal)
        shown = b""
        while b"bound" not in shown:
            shown += os.read(screen, 1000)
        solve.send_signal(signal.SIGINT)
        report = json.loads(solve.communicate()[0])
    os.close(screen)
    assert (solve.returncode, report["status"]) == (130, "interrupted")
    assert (
        json.loads(cli("eval", large, "labels", "--json").stdout)["objective"]
        == report["objective"]
    )


def test_running_out_of_memory_is_a_clear_error(command, large):
    def run(megabytes, *arguments):
        limit = (megabytes << 20, megabytes << 20)
        return subprocess.run(
            [command, *arguments],
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, limit),
        )

    to_start = next(size for size in range(10, 4000, 10) if run(size, "--version").returncode == 0)
    runs = [
        run(to_start + more, "solve", large, "--mode", "PD", "--backend", "cpu", "--threads", "3")
        for more in (*range(5, 90, 7), 600)
    ]
    assert {done.returncode for done in runs} == {0, 1}
    assert all("out of memory" in done.stderr for done in runs if done.returncode)


def test_trace_and_time_limit(cli, large, tmp_path):
    cli("solve", large, "--mode", "P", "--trace", "trace.csv")
    rows = list(csv.DictReader((tmp_path / "trace.csv").read_text().splitlines()))
    assert [row["level"] for row in rows[:2]] == ["1", "2"]
    assert rows[-1]["phase"] == "done"
    assert (
        json.loads(cli("solve", large, "--time-limit", "0", "--json").stdout)["status"]
        == "time_limit"
    )


def test_names_are_escaped_in_json(cli, tmp_path):
    (tmp_path / "g.csv").write_bytes(b'"a""\\",b\xff,c\n1,2,3\n')
    assert '"a""\\",bÿ' in json.loads(cli("solve", "g.csv", "--json").stdout)["notes"][0]


@pytest.mark.parametrize("dtype", ["<f8", ">f4", "i2", [("u", "u1"), ("v", ">i8"), ("cost", "f4")]])
@pytest.mark.parametrize("order", "CF")
def test_numpy_reads_what_we_write_and_back(cli, tmp_path, dtype, order):
    np.save(tmp_path / "g.npy", np.array([(0, 3, 2), (3, 1, -1)], dtype, order=order))
    cli("solve", "g.npy", "-o", "labels.npy", "--cut-edges", "cut.npy")
    assert np.load(tmp_path / "labels.npy").tolist() == [0, 1, 2, 0]
    assert np.load(tmp_path / "cut.npy").tolist() == [False, True]
    cli("convert", "g.npy", "copy.npy")
    assert np.load(tmp_path / "copy.npy").tolist() == [[0, 3, 2], [3, 1, -1]]


def test_check_and_backends(cli, triangle):
    assert "agree with the reference" in cli("check", triangle).stdout
    for backend in json.loads(cli("backends", "--json").stdout):
        done = cli(
            "solve", triangle, "--backend", backend["name"], status=0 if backend["usable"] else 1
        )
        assert backend["usable"] or backend["detail"] in done.stderr


def test_a_check_that_ran_out_of_time_fails(cli, triangle):
    last = cli("check", triangle, "--time-limit", "0", status=1).stdout.splitlines()[-1]
    assert last.startswith("not checked: the time limit")
    report = json.loads(cli("check", triangle, "--time-limit", "0", "--json", status=1).stdout)
    assert report["status"] == "not checked"
    report = json.loads(cli("check", triangle, "--json").stdout)
    assert (report["status"], report["operations"][-1]["name"]) == ("agrees", "whole solve")


def test_hints_and_broken_constraints(cli, tmp_path):
    assert "no edge repels" in cli("solve", "-", input="0 1 1\n").stderr
    (tmp_path / "labels").write_text("0 0\n1 0\n")
    assert "break 1" in cli("eval", "-", "labels", input="0 1 -inf\n", status=1).stderr


@pytest.mark.parametrize("kind", ["grid2d", "grid3d", "planted", "powerlaw"])
def test_generate_follows_its_seed(cli, kind):
    texts = [
        cli("generate", kind, "--edges", "2e4", "--seed", seed, "-o", "-").stdout
        for seed in (1, 1, 2)
    ]
    assert [text == texts[0] for text in texts] == [True, True, False]
    assert 15_000 < texts[0].count("\n") < 25_000
