"""The declaration of a file format."""

from dataclasses import KW_ONLY, dataclass

from mms.core.tables.kinds import Kind, fold
from mms.core.text import Message, in_all_languages

# What the trade calls a column of this name, in whatever format.
_USUAL_ALIASES = {
    "action": ("İşlem",),
    "agreed_end": ("Mutabık bitiş",),
    "agreed_mw": ("Mutabık miktar",),
    "agreed_start": ("Mutabık başlangıç",),
    "amount": ("Tutar",),
    "balancing": ("Dengeleme birimi",),
    "block_hours": ("Blok süresi",),
    "category": ("Kategori",),
    "consumer_name": ("Tüketici", "Tüketici adı"),
    "consumer_number": ("Tüketici no",),
    "date": ("Tarih", "Gün", "Day"),
    "direction": ("Yön",),
    "emergency": ("Acil durum",),
    "end": ("Bitiş",),
    "execution": ("Teklif koşulu",),
    "expires_at": ("Geçerlilik sonu",),
    "first_day": ("İlk teslimat günü",),
    "from": ("Çıkış bölgesi",),
    "grid": ("İletim konfigürasyonu",),
    "hour": ("Saat",),
    "issued": ("Talimat zamanı",),
    "leader": ("Dengeden sorumlu taraf", "DST"),
    "maxc": ("Azami kapasite",),
    "member": ("Grup üyesi",),
    "meter": ("Sayaç",),
    "minc": ("Asgari kapasite",),
    "order": ("Teklif", "Teklif no"),
    "parameter": ("Parametre",),
    "parent": ("Ana blok",),
    "participant": ("Katılımcı",),
    "peak_lots": ("Görünen miktar",),
    "price": ("Fiyat",),
    "profile_group": ("Profil grubu",),
    "q1_mwh": ("1. çeyrek",),
    "q2_mwh": ("2. çeyrek",),
    "q3_mwh": ("3. çeyrek",),
    "q4_mwh": ("4. çeyrek",),
    "reactive_mvar": ("Reaktif güç",),
    "region": ("Dağıtım bölgesi",),
    "region_unit": ("Dağıtım bölgesi birimi",),
    "share": ("Pay",),
    "source": ("Kaynak",),
    "start": ("Başlangıç",),
    "submission": ("Bildirim",),
    "time": ("Zaman",),
    "to": ("Varış bölgesi",),
    "unit": ("Birim", "UEVÇB"),
    "value": ("Değer",),
    "voltage_kv": ("Gerilim",),
    "window_end": ("Zaman aralığı sonu",),
    "withdrawn_mwh": ("Çekiş",),
    "zone": ("Bölge", "Teklif bölgesi"),
}


@dataclass(frozen=True)
class Column:
    """A column, found in a file by its name, its title in any language, or an alias."""

    name: str
    kind: Kind
    title: Message | None = None
    _: KW_ONLY
    aliases: tuple[str, ...] = ()
    # An optional column may be absent and its cells blank; they then read as `default`.
    optional: bool = False
    default: object = None
    # The template's cell as a clean file has it, or one for each of several rows.
    example: str | tuple[str, ...] = ""
    # What operations call this value in a problem's `field`, where that is not `name`.
    field: str = ""

    @property
    def examples(self) -> tuple[str, ...]:
        return (self.example,) if isinstance(self.example, str) else self.example

    @property
    def trade_names(self) -> tuple[str, ...]:
        """Its own aliases, then the usual ones. The first is its Turkish heading."""
        return (*self.aliases, *_USUAL_ALIASES.get(self.name, ()))

    @property
    def spellings(self) -> tuple[str, ...]:
        return (self.name, *self.trade_names, *(in_all_languages(self.title).values() if self.title else ()))


@dataclass(frozen=True)
class Layout:
    """A file format. `name` is the stem of its usual file name."""

    name: str
    title: Message
    columns: tuple[Column, ...]

    def headings(self) -> dict[str, Column]:
        """Every folded heading that means a column. Names win over aliases, and those over titles."""
        spellings = [(alias, column) for column in self.columns for alias in _USUAL_ALIASES.get(column.name, ())]
        for column in self.columns:
            if column.title:
                spellings += [(title, column) for title in in_all_languages(column.title).values()]
        spellings += [(alias, column) for column in self.columns for alias in column.aliases]
        spellings += [(column.name, column) for column in self.columns]
        return {fold(spelling): column for spelling, column in spellings}
