import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.web.office import PATIENCE_S, Served, Tab, copy_of


@pytest.fixture
def serve(home):
    started = []

    def start(folder, port=0):
        started.append(Served(folder, port))
        return started[-1]

    yield start
    for served in started:
        served.stop()


@pytest.fixture
def barge(serve, tmp_path):
    return serve(copy_of("barge", tmp_path))


@pytest.fixture
def coaster(serve, tmp_path):
    return serve(copy_of("coaster", tmp_path))


# No wider than a module: Playwright keeps an event loop running in this thread, and signing needs one of its own.
@pytest.fixture(scope="module")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Chromium, which 'make test' installs")
    expect.set_options(timeout=PATIENCE_S * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def visit(browser, serve):
    """Opens an address in a new tab. A script that throws, or a request to anywhere else, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(PATIENCE_S * 1000)
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("request", lambda sent: "http://127.0.0.1:" in sent.url or faults.append(sent.url))

    def open_tab(address):
        page = context.new_page()
        page.goto(address)
        return Tab(page)

    yield open_tab
    context.close()
    assert not faults


@pytest.fixture
def tab(barge, visit):
    """The barge's departure, which passes. With both double bottoms half full she fails."""
    return visit(barge.address).shows("pass")
