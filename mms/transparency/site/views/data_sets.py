"""The page of any one data set."""

from datetime import date
from functools import cached_property

from mms.core import calendar, clock, rulebook, web
from mms.core.text import msg
from mms.core.web import notation
from mms.transparency import datasets
from mms.transparency.datasets import CATALOGUE, DataSet, Row, naming
from mms.transparency.site import blocks
from mms.transparency.site.views._public import NO_MARKET, PublicPage

_RANGES = ((1, msg("Today")), (7, msg("7 days")), (31, msg("31 days")), (366, msg("A year")))


class OneDataSet(PublicPage):
    def blocks(self) -> web.Blocks:
        data_set = datasets.find(self.kwargs["key"])
        self.title, self.subtitle = data_set.title, data_set.published
        if not self.zone:
            yield web.Note(NO_MARKET)
            return
        first, last = self._asked or (clock.today() - (data_set.usual_days - 1) * calendar.DAY, clock.today())
        hour = self._hour(last) if data_set.key == "curves" else None
        span, rows = data_set.span(first, last, self.zone), list[Row]()
        if not data_set.listed:
            rows = data_set.rows(first, last, self.zone, hour=hour)
        if rows and not self._asked:
            first, last = rows[0]["day"], rows[-1]["day"]
        names = naming.price_names(rulebook.on(first), first, last)
        data_set = naming.renamed(data_set, names)
        self.title = data_set.title
        siblings = (naming.renamed(each, names) for each in CATALOGUE.values() if each.topic is data_set.topic)
        yield web.Tabs(*map(self._tab, siblings))
        yield self._picker(data_set, first, last, hour)
        yield web.Note(data_set.remark, "muted") if data_set.remark else None
        if data_set.listed:
            sums = CATALOGUE[data_set.summed_in]
            yield blocks.chart(sums, sums.with_gaps(first, last, self.zone), first, last)
            yield blocks.table(data_set, data_set.listed(span))
            return
        published, rows = len(rows), data_set.filled(rows, first, last)
        if missing := len(rows) - published:
            text = msg("Missing rows: {missing} of {count}. A dash is not a zero.", missing=missing, count=len(rows))
            yield web.Note(text, "muted")
        yield blocks.chart(data_set, rows, first, last) if hour is None else blocks.curves(rows, last, hour)
        yield blocks.table(data_set, rows, blocks.fields_in_use(data_set, rows))

    @cached_property
    def _asked(self) -> tuple[date, date] | None:
        """The first and the last day in the address. Either alone stands for both."""
        days = [notation.read_day(typed) for name in ("first", "last") if (typed := self.request.GET.get(name))]
        return (days[0], days[-1]) if days else None

    def _hour(self, day: date) -> int:
        return int(self.choose("hour", msg("Hour"), enumerate(web.hour_labels(day))))

    def _tab(self, sibling: DataSet) -> web.Link:
        """Days that were asked for go along. Otherwise each data set opens on its own latest ones."""
        if self._asked is None:
            return web.Link(sibling.title, self.address(sibling.key))
        first, last = self._asked
        first = max(first, last - (sibling.max_days - 1) * calendar.DAY)
        return web.Link(sibling.title, self.address(sibling.key, first, last))

    def _picker(self, data_set: DataSet, first: date, last: date, hour: int | None) -> web.Partial:
        today = clock.today()
        context = {
            "first": first.isoformat(),
            "last": last.isoformat(),
            "zone": self.zone,
            "hour": hour,
            "max_days": data_set.max_days,
            "ranges": [
                web.Link(label, self.address(data_set.key, today - (days - 1) * calendar.DAY, today))
                for days, label in _RANGES
                if days <= data_set.max_days
            ],
            "json": web.url("api:transparency:rows", data_set.key, first=first, last=last, zone=self.zone, hour=hour),
        }
        return web.Partial("transparency/range.html", context)
