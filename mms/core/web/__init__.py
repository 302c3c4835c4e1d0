"""Pages and the blocks that they are made of. `docs/extending.md` shows how to use them."""

from mms.core.web import fields
from mms.core.web.access import PUBLIC
from mms.core.web.block import Block, Blocks, Scene
from mms.core.web.charts import Chart, Curve, CurveChart, Series, hour_labels
from mms.core.web.columns import Column
from mms.core.web.display import Badge, Code, Countdown, Label, Link, Tone, month_name
from mms.core.web.downloads import download, download_document
from mms.core.web.forms import Action, Form
from mms.core.web.grid import Grid, GridColumn, GridRow, GridValues, hour_rows
from mms.core.web.layout import Buttons, Card, Facts, Live, Note, Partial, Progress, Row, Tabs, Tile, Tiles
from mms.core.web.navigation import Entry, Panel, Section, Task, Waiting
from mms.core.web.page import Page
from mms.core.web.routing import route, url
from mms.core.web.table import RowAction, Table
from mms.core.web.upload import Importer, Upload

__all__ = [
    "PUBLIC", "Action", "Badge", "Block", "Blocks", "Buttons", "Card", "Chart", "Code", "Column", "Countdown",
    "Curve", "CurveChart", "Entry", "Facts", "Form", "Grid", "GridColumn", "GridRow", "GridValues", "Importer",
    "Label", "Link", "Live", "Note", "Page", "Panel", "Partial", "Progress", "Row", "RowAction", "Scene", "Section",
    "Series", "Table", "Tabs", "Task", "Tile", "Tiles", "Tone", "Upload", "Waiting", "download",
    "download_document", "fields", "hour_labels", "hour_rows", "month_name", "route", "url",
]  # fmt: skip
