"""The invented companies and their units."""

from dataclasses import dataclass

from mms.core.actors import Actor
from registration.models import User
from registration.rules.kinds import Fuel, Licence

MARKET_OPERATOR = "market-operator"
SYSTEM_OPERATOR = "system-operator"
METER_READER = "meter-reader"


@dataclass(frozen=True)
class Site:
    """A unit with one meter. Without a fuel it consumes.

    `cost` is a dispatchable plant's running cost as a share of the price cap, so that prices suit any year.
    `inside` names the distribution region whose meter also counts this site.
    """

    code: str
    name: str
    mw: int
    fuel: Fuel | None = None
    cost: float | None = None
    inside: str = ""

    @property
    def meter(self) -> str:
        return f"M-{self.code}"

    @property
    def is_dispatchable(self) -> bool:
        return self.cost is not None


@dataclass(frozen=True)
class Company:
    code: str
    name: str
    licence: Licence
    sites: tuple[Site, ...] = ()
    leader: str = ""
    day_ahead: bool = True

    @property
    def username(self) -> str:
        return self.code.lower()


def _generator(code: str, trade: str, mw: int, fuel: Fuel, cost: float | None = None, leader: str = "") -> Company:
    site = Site(f"{code}1", f"Örnek {trade} Santrali", mw, fuel, cost)
    return Company(code, f"Örnek {trade} Üretim A.Ş.", Licence.GENERATION, (site,), leader)


def _retailer(code: str, region: str, mw: int) -> Company:
    site = Site(f"{code}-DB", f"Örnek {region} Dağıtım Bölgesi", mw)
    return Company(code, f"Örnek {region} Perakende A.Ş.", Licence.RETAIL, (site,))


COMPANIES = (
    _generator("GAZ", "Doğalgaz", 900, Fuel.GAS, 0.56),
    _generator("CEVRIM", "Çevrim", 700, Fuel.GAS, 0.63),
    _generator("PUANT", "Puant", 600, Fuel.GAS, 0.74),
    _generator("LINYIT", "Linyit", 800, Fuel.LIGNITE, 0.33),
    _generator("KOMUR", "Kömür", 1000, Fuel.IMPORTED_COAL, 0.45),
    _generator("BARAJ", "Baraj", 900, Fuel.HYDRO, 0.60),
    _generator("VADI", "Vadi", 600, Fuel.HYDRO, 0.70),
    _generator("RUZGAR", "Rüzgâr", 450, Fuel.WIND),
    _generator("POYRAZ", "Poyraz", 300, Fuel.WIND, leader="TOPTAN"),
    _generator("GUNES", "Güneş", 500, Fuel.SOLAR),
    _generator("KAYNAK", "Jeotermal", 120, Fuel.GEOTHERMAL, leader="BARAJ"),
    Company(
        "IRMAK",
        "Örnek Irmak Enerji A.Ş.",
        Licence.GENERATION,
        (Site("IRMAK1", "Örnek Irmak Santrali", 60, Fuel.RIVER, inside="KUZEY-DB"),),
        leader="TOPTAN",
        day_ahead=False,
    ),
    _retailer("KUZEY", "Kuzey", 1400),
    _retailer("GUNEY", "Güney", 1200),
    _retailer("DOGU", "Doğu", 800),
    _retailer("BATI", "Batı", 1500),
    Company(
        "ISIK",
        "Örnek Işık Tedarik A.Ş.",
        Licence.RETAIL,
        (Site("CELIK", "Örnek Çelik Fabrikası", 260), Site("CARSI", "Örnek Çarşı", 40, inside="BATI-DB")),
    ),
    Company("SANAYI", "Örnek Sanayi Tedarik A.Ş.", Licence.RETAIL, (Site("CIMENTO", "Örnek Çimento Fabrikası", 180),)),
    Company("TOPTAN", "Örnek Toptan Ticaret A.Ş.", Licence.WHOLESALE),
    Company("KOPRU", "Örnek Köprü Ticaret A.Ş.", Licence.WHOLESALE),
)
SITES = tuple(site for company in COMPANIES for site in company.sites)

# Seller, buyer and the megawatts of every hour.
CONTRACTS = (("LINYIT", "KUZEY", 400), ("KOMUR", "BATI", 500), ("GAZ", "GUNEY", 200), ("BARAJ", "ISIK", 100))


def actors() -> dict[str, Actor]:
    """By user name. Blocking a user takes its company's automatic trader off the market too."""
    names = [MARKET_OPERATOR, SYSTEM_OPERATOR, METER_READER, *(company.username for company in COMPANIES)]
    return {user.username: user.actor for user in User.objects.filter(username__in=names, is_active=True)}
