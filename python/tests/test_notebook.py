"""The example notebook runs, and shows its tables and pictures."""

import nbformat
from nbclient import NotebookClient


def test_the_example_notebook_runs(pytestconfig, tmp_path):
    notebook = nbformat.read(pytestconfig.rootpath / "python/example.ipynb", as_version=4)
    NotebookClient(notebook, timeout=900, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [out.get("data", {}) for cell in notebook.cells for out in cell.get("outputs", [])]
    pages = "".join(data.get("text/html", "") for data in shown)
    assert "12 surfaces of degree 4" in pages and "<table>" in pages
    assert "data:image/svg+xml" in pages
    assert any("image/png" in data for data in shown)
    assert (tmp_path / "surface.stl").stat().st_size > 1000
