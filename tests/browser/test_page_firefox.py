"""The main journey, in a second browser."""

import base64
import os
from pathlib import Path

import pytest

from tests.support.firefox import PROGRAM, firefox

pytestmark = pytest.mark.skipif(not PROGRAM, reason="needs Firefox on PATH")


def test_a_trip_is_planned_edited_undone_reloaded_and_shared(stack, tmp_path):
    def wait_for(text):
        browser.find(f'//div[@id="app"][contains(., "{text}")][not(.//progress)]')

    with firefox(tmp_path) as browser:
        browser.call("Navigate", url=stack.url)
        browser.click("Choose places")
        browser.call("ElementSendKeys", id=browser.find('//*[@id="search"]'), text="eiffel")
        wait_for("Found")
        browser.click("Add Eiffel Tower")
        browser.click("Plan my trip")
        browser.click("eiffel-tower")
        browser.click("Edit")
        length = browser.find('//input[contains(@id, "visit_minutes")]')
        browser.call("ElementClear", id=length)
        browser.call("ElementSendKeys", id=length, text="3h")
        browser.click("Save")
        wait_for("The length of Eiffel Tower is now 3 h.")
        browser.click("Remove")
        wait_for("Removed Eiffel Tower.")
        browser.call("Refresh")
        browser.click("Undo")
        wait_for("Undone.")
        browser.find('//*[@class="pin visit"][contains(., "Eiffel Tower")]')
        if folder := os.environ.get("TRIPSMITH_SCREENSHOTS"):
            Path(folder, "firefox.png").write_bytes(
                base64.b64decode(browser.call("TakeScreenshot"))
            )
        browser.click("Share")
        browser.click("Make a link")
        link = browser.find('//*[@id="field-link"]')
        browser.call("Navigate", url=browser.call("GetElementProperty", id=link, name="value"))
        browser.find('//*[@class="steps"][contains(., "Eiffel Tower")]')
