import subprocess
import sys

import pytest

from resources import launch


def having(monkeypatch, versions):
    monkeypatch.setattr(launch, "version_of", lambda python: versions.get(" ".join(map(str, python)), ()))


@pytest.mark.parametrize("command", ["python3.13", "py -3.12"])
def test_a_python_with_road_times_is_preferred(monkeypatch, command):
    having(monkeypatch, {sys.executable: (3, 11), command: (3, 13)})
    assert " ".join(launch.best_python()) == command


def test_a_python_of_pyenv_is_found(monkeypatch, tmp_path):
    (python := tmp_path / "versions/3.12.4/bin/python").parent.mkdir(parents=True)
    python.touch()
    monkeypatch.setenv("PYENV_ROOT", str(tmp_path))
    having(monkeypatch, {str(python): (3, 12)})
    assert launch.best_python() == [str(python)]


def test_python_3_11_alone_will_do_and_one_without_packages_is_refused(monkeypatch, capsys):
    having(monkeypatch, {})
    monkeypatch.setattr(launch, "WITHOUT_ROAD_TIMES", sys.version_info[:2])
    assert (launch.best_python(), "Road times need" in capsys.readouterr().err) == ([sys.executable], True)
    monkeypatch.setattr(launch, "WITHOUT_ROAD_TIMES", (3, 0))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 to 3\.14"):
        launch.best_python()


def test_a_python_is_asked_for_its_version():
    assert (launch.version_of([sys.executable]), launch.version_of(["no such python"])) == (sys.version_info[:2], ())


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("NewConnectionError(...)\nERROR: No matching distribution found for numba", "needs the network"),
        ("ERROR: No matching distribution found for llvmlite==0.50.0", "llvmlite==0.50.0 is not offered for"),
        ("error: subprocess-exited-with-error", "lines above"),
    ],
)
def test_a_failure_of_pip_is_named_and_tried_again_at_the_next_launch(monkeypatch, tmp_path, said, cause):
    monkeypatch.setattr(launch, "ENVIRONMENT", tmp_path)
    monkeypatch.setattr(launch, "run", lambda *_: 0)
    monkeypatch.setattr(launch, "version_of", lambda _: (3, 12))
    monkeypatch.setattr(subprocess, "run", lambda command, **_: subprocess.CompletedProcess(command, 1, "", said))
    with pytest.raises(SystemExit, match=cause):
        launch.set_up("")
    assert list(tmp_path.iterdir()) == []
