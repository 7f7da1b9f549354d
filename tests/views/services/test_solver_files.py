"""Solvers' files in the window."""

import gzip

import pytest

from explorer.engine.control import Cancelled
from explorer.views.services import files
from support.solver_samples import FREE_MPS


@pytest.fixture
def model(tmp_path):
    path = tmp_path / "model.mps.gz"
    path.write_bytes(gzip.compress(FREE_MPS.encode()))
    return path


@pytest.mark.parametrize("quick_bytes", [0, 100_000], ids=["in the background", "at once"])
def test_a_model_opens_as_its_conversion_and_is_never_overwritten(new_window, model, monkeypatch, quick_bytes):
    monkeypatch.setattr(files, "_QUICK_BYTES", quick_bytes)
    original, suggestions = model.read_bytes(), []
    app = new_window(model)
    assert "minimize 0.1 y + 0 idle - 2 x + 7" in app.text
    assert app.window.files.recent == [str(model)]

    def choose_the_model(_parent, _title, suggestion, _formats):
        suggestions.append(suggestion)
        return model

    monkeypatch.setattr(files, "choose_file_to_write", choose_the_model)
    assert not app.window.files.save()
    assert (suggestions[0].parent, suggestions[0].stem) == (model.parent, "model")
    assert model.read_bytes() == original


def test_cancelling_keeps_the_open_problem_or_starts_a_new_one(new_window, model, monkeypatch):
    def cancelled(*_arguments):
        raise Cancelled

    monkeypatch.setattr(files, "_QUICK_BYTES", 0)
    monkeypatch.setattr(files, "in_background", cancelled)
    app = new_window(model)
    assert app.workspace.document.name == "Untitled"
    assert app.workspace.is_current
    app.window.files.open("factory-box")
    app.window.files.open(str(model))
    assert (app.workspace.document.name, app.messages) == ("factory-box", [])
