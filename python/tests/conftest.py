"""The installed package, alone and through a real service."""

import re
import subprocess
from contextlib import contextmanager

import pytest

import chisini

TOKEN = "sesame"


@contextmanager
def serving(folder, *flags):
    """Yields the URL of a service on a new or an old database."""
    command = ["chisini", "serve", f"--token={TOKEN}", "--max-choices=1000000000000", *flags]
    if not any(flag.startswith("--listen") for flag in flags):
        command.append("--listen=127.0.0.1:0")
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as service:
        try:
            yield re.search(r"http://\S+", service.stderr.readline())[0]
        finally:
            service.kill()


@pytest.fixture(scope="session")
def url(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("service")) as url:
        yield url


@pytest.fixture
def client(url):
    return chisini.Client(url, TOKEN)


@pytest.fixture(params=["alone", "service"])
def api(request):
    """The module or a client, which answer the same questions."""
    return chisini if request.param == "alone" else request.getfixturevalue("client")


@pytest.fixture(scope="session")
def roman():
    return chisini.discriminant("x^2*y^2 + x^2*z^2 + y^2*z^2 + x*y*z*w")


@pytest.fixture(scope="session")
def endless(pytestconfig):
    """The arguments of a job that outlasts any test, if its choices are not limited."""
    kummer = (pytestconfig.rootpath / "examples/kummer.txt").read_text()
    return {"discriminant": kummer, "search": "exhaustive", "scope": "nodal"}
