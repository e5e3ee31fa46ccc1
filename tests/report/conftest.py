import pytest

from .browser import Browser
from .projects import users_project


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.close()


@pytest.fixture
def project(tmp_path):
    return users_project(tmp_path)
