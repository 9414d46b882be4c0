"""Take the README's picture: Browser, running the guide's first query on the latest scenario."""

from tests.browser import logged_in, run_from_guide

if __name__ == "__main__":
    with logged_in() as page:
        frame = run_from_guide(page, "The barred links that escape")
        frame.locator("[title=Fullscreen]").click()
        page.wait_for_timeout(4000)  # for the layout to come to rest
        page.locator("[aria-label=zoom-to-fit]").click()
        page.wait_for_timeout(1000)
        page.screenshot(path="docs/browser.png")
