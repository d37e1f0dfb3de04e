"""The web page, used as a person uses it."""

from harness import ROOT, PageCase
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

SPHERE = "z^2 - x^2 - y^2"
CANVAS = "return document.getElementById('turntable').toDataURL()"
PAINTED = """
    const canvas = document.getElementById('turntable');
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, k) => k % 4 === 0 && value > 0 && value < 255).length * 4 / data.length;
"""


class Page(PageCase):
    def submit(self, text: str) -> None:
        self.shown("#discriminant").clear()
        self.shown("#discriminant").send_keys(text, Keys.CONTROL, Keys.ENTER)

    def test_one_click_leads_from_an_example_to_its_pictures_and_a_reload_keeps_them(self) -> None:
        self.open()
        self.screenshot("start")
        self.shown("[data-example=roman]").click()
        self.wait_for_text("#headline", "12 surfaces of degree 4")
        self.wait_for_pictures("#gallery img", 12)
        self.wait_for_pictures("figure img", 3)
        self.wait_for_text("#counts", "Cusps of the proper silhouette 9")
        self.wait_for_text("#choices", "succeeded")
        self.wait_for_text("#timings", "Computing, in all")
        self.screenshot("roman")

        self.all("#gallery button")[-1].click()
        self.wait_for_text("#chosen-name", "root")
        self.shown("[value=back]").click()
        self.wait_for_text("#view", "The back view")

        self.browser.refresh()
        self.wait_for_pictures("figure img", 3)
        self.wait_for_text("#history", "12 surfaces")
        self.until(lambda: "x^6" in str(self.shown("#discriminant").get_property("value")))
        self.assertEqual([e.text for e in self.all(".problem") if e.is_displayed()], [])

    def test_every_example_gives_a_real_surface(self) -> None:
        self.open()
        for name, found in [
            ("del-pezzo", "2 surfaces"),
            ("smooth-quintic", "1 surface of degree 5"),
            ("torus", "of degree 4"),
            ("kummer", "63 surfaces"),
        ]:
            self.shown(f"[data-example={name}]").click()
            self.wait_for_text("#headline", found)
            self.wait_for_pictures("#gallery img", len(self.all("#gallery button")))
            self.wait_for_pictures("figure img", 3)
            self.screenshot(name)

    def test_a_typing_error_is_shown_at_its_place_and_stays_text(self) -> None:
        self.open()
        self.submit("x^2 + y^2\n - z^2 <b>bold</b>")
        self.wait_for_text("#discriminant-problem", "line 2, column 8")
        self.assertEqual(self.shown("#discriminant-problem mark").text, "<")
        self.assertEqual(self.all("#discriminant-problem b"), [])
        selection = "const e = document.activeElement; return [e.id, e.selectionStart]"
        self.assertEqual(self.script(selection), ["discriminant", 17])
        self.screenshot("error")
        self.submit(SPHERE)
        self.wait_for_text("#headline", "1 surface of degree 2")
        self.assertFalse(self.all("#discriminant-problem")[0].is_displayed())

    def test_a_failed_job_says_why_and_shows_its_curve(self) -> None:
        self.open()
        self.submit("x^6 + y^6 - z^6")
        self.wait_for_text("#headline", "Not a silhouette")
        self.wait_for_pictures("#silhouette img", 1)
        self.assertIn("cusp", self.shown("#remarks .problem").text)
        self.screenshot("failed")

    def test_a_typed_surface_turns_with_the_mouse_and_the_keys(self) -> None:
        self.open()
        self.shown("#forward summary").click()
        self.shown("#project").click()
        self.wait_for_text("#headline", "of degree 4")
        self.until(lambda: self.script(PAINTED) > 0.1)
        self.wait_for_pictures("figure img", 3)
        self.screenshot("typed")
        canvas, first = self.shown("#turntable"), self.script(CANVAS)
        ActionChains(self.browser).drag_and_drop_by_offset(canvas, 60, 30).perform()
        self.wait_for_pictures("figure img", 3)
        dragged = self.script(CANVAS)
        self.screenshot("turned")
        canvas.send_keys(Keys.ARROW_LEFT)
        self.wait_for_pictures("figure img", 3)
        self.assertEqual(len({first, dragged, self.script(CANVAS)}), 3)
        canvas.send_keys(Keys.HOME)
        self.until(lambda: self.script(CANVAS) == first)

    def test_a_waiting_job_is_followed_and_cancelled(self) -> None:
        self.open("--workers", "0")
        self.submit(SPHERE)
        self.wait_for_text("#headline", "Queued")
        self.shown("#cancel").click()
        self.wait_for_text("#headline", "Cancelled")
        self.wait_for_text("#history", "cancelled")

    def test_a_dropped_utf16_file_is_read_and_its_long_equation_folds_and_is_copied(self) -> None:
        self.open()
        text = (ROOT / "examples/smooth-quintic.txt").read_text()
        drop = """
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(arguments[0])], 'curve.txt'));
            document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
        """
        self.script(drop, list(text.encode("utf-16")))
        self.shown(".folded summary").click()
        self.wait_for_text(".folded pre", "w^5")
        Select(self.shown("#format")).select_by_value("singular")
        self.shown(".solution button").click()
        self.wait_for_text("#copied", "Copied for Singular")
        editor = self.shown("#discriminant")
        editor.send_keys(Keys.CONTROL, "a", "v")
        self.until(lambda: "ring " in str(editor.get_property("value")))

    def test_the_keyboard_alone_will_do_on_a_narrow_screen(self) -> None:
        self.open(width=360)
        ActionChains(self.browser).send_keys(Keys.TAB * 4, Keys.ENTER).perform()
        self.wait_for_pictures("#gallery img", 2)
        while "Surface 1" not in self.browser.switch_to.active_element.text[:9]:
            self.assertNotEqual(self.browser.switch_to.active_element.tag_name, "canvas")
            ActionChains(self.browser).send_keys(Keys.TAB).perform()
        ActionChains(self.browser).send_keys(Keys.SPACE).perform()
        self.wait_for_text("#chosen-name", "Surface 1")
        self.wait_for_pictures("figure img", 3)
        self.assertLessEqual(self.script("return document.documentElement.scrollWidth"), 360)
        self.screenshot("narrow")

    def test_the_page_asks_for_the_token_until_it_is_right(self) -> None:
        self.open("--token", "open-sesame-open-sesame")
        self.shown("#token").send_keys("guess", Keys.ENTER)
        self.wait_for_text("#token-form", "refused")
        self.shown("#token").send_keys("open-sesame-open-sesame", Keys.ENTER)
        self.submit(SPHERE)
        self.wait_for_pictures("figure img", 3)

    def test_the_reference_shows_routes_and_schemas(self) -> None:
        self.open(path="/docs")
        self.shown("#drawView summary").click()
        self.wait_for_text("#drawView", "front | back")
        self.wait_for_text("#Job", "timings.compute_ms")
        self.screenshot("docs")
