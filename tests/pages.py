"""Uses pages through Django's test client as a person would: by their buttons."""

from html.parser import HTMLParser


class _Forms(HTMLParser):
    """A page's forms with their values, and its buttons with their text."""

    def __init__(self, html):
        super().__init__()
        self.forms, self.buttons, self._open = [], [], {}
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "form":
            self.forms.append({**attrs, "values": {}})
        elif tag == "button":
            self.buttons.append({"form": len(self.forms) - 1, **attrs, "text": ""})
        elif tag == "input" and (attrs.get("type") not in ("checkbox", "file") or "checked" in attrs):
            self._values().setdefault(attrs.get("name"), []).append(attrs.get("value", "on" * ("checked" in attrs)))
        elif tag == "option" and ("selected" in attrs or self._open["select"] not in self._values()):
            self._values()[self._open["select"]] = attrs["value"]
        if tag in ("button", "select", "textarea"):
            self._open[tag] = attrs.get("name")

    def handle_endtag(self, tag):
        self._open.pop(tag, None)

    def handle_data(self, data):
        if "button" in self._open:
            self.buttons[-1]["text"] += data
        elif "textarea" in self._open:
            self._values()[self._open["textarea"]] = data.removeprefix("\n")

    def _values(self):
        return self.forms[-1]["values"]


def submit(client, url, button, /, **typed):
    """Open the page, type these values, press the first button with this text, and follow where it leads."""
    page = _Forms(client.get(url).text)
    pressed = next((found for found in page.buttons if found["text"].strip() == button), None)
    assert pressed, f"{url} has no button {button!r}, only {[found['text'] for found in page.buttons]}."
    form = next(form for n, form in enumerate(page.forms) if pressed["form"] in (n, form.get("id")))
    own = {pressed["name"]: pressed.get("value", "")} if "name" in pressed else {}
    values = {**form["values"], **own, **typed}
    if form.get("method") == "get":
        return client.get(url.partition("?")[0], values, follow=True)
    return client.post(form.get("action", url), values, follow=True)
