"""The manual's first examples run as they stand, and its links lead somewhere."""

import re
import shlex
import subprocess

import lacut


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def test_the_commands_print_what_is_shown(root, cli, tmp_path):
    (tmp_path / "docs").symlink_to(root / "docs")

    def without_times(line):
        return re.sub(r"( +\d+\.\d{3})+$", "", line)

    for page in ("README.md", "docs/command-line.md"):
        (block,) = blocks(root / page, "console")
        typed, *shown = block.splitlines()
        printed = cli(*shlex.split(typed, comments=True)[2:]).stdout.splitlines()
        assert set(map(without_times, shown)) - {"…"} <= set(map(without_times, printed))


def test_the_readmes_python(root):
    names = {}
    exec(*blocks(root / "README.md", "python"), names)
    assert names["result"].labels.tolist() == [0, 0, 1]
    assert names["labels"].max() == 2


def test_the_readmes_cpp(root, build, tmp_path):
    (tmp_path / "main.cpp").write_text(*blocks(root / "README.md", "cpp"))
    library = (f"-I{root}/src/include", f"-L{build}", f"-Wl,-rpath,{build}", "-llacut")
    subprocess.run(["c++", "-std=c++20", "main.cpp", *library], cwd=tmp_path, check=True)
    assert subprocess.check_output([tmp_path / "a.out"], text=True) == "-2 -2\n"


def test_the_commands_for_a_gpu_work_on_the_cpu(root, build):
    _, check, solve = blocks(root / "docs/gpu.md", "sh")[0].splitlines()
    for line, word in ((check, "agree"), (solve.replace("1e7", "1e4"), "objective")):
        line = line.replace("cuda", "cpu").replace("lacut ", f"{build}/lacut ")
        assert word in subprocess.check_output(line, shell=True, text=True)


def test_every_link_has_its_file_and_heading(root):
    for page in [root / "README.md", *root.glob("docs/*.md")]:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]
                assert anchor in anchors, (page.name, file, anchor)


def test_the_citation_and_the_changelog_name_this_version(root):
    assert f"\nversion: {lacut.__version__}\n" in (root / "CITATION.cff").read_text()
    assert f"\n## {lacut.__version__}\n" in (root / "docs/changelog.md").read_text()
