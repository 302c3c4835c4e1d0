"""Example agreements, and the applications that wait: a company's, a new plant's and a balancing unit's."""

from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core import calendar, clock
from mms.core.actors import Actor
from mms.core.text import msg
from mms.sandbox.demo import cast
from mms.sandbox.demo.wording import typed
from registration.operations import agreements, applying, balancing_units, unit_applications
from registration.rules.joining import REQUIRED_PAPERS, AgreementKind
from registration.rules.kinds import Connection, Fuel, Licence, UnitKind
from registration.rules.units import Technical, needed_papers

_TEXTS = {
    AgreementKind.MARKET: (
        "Örnektir, hukuki geçerliliği yoktur.\n\n"
        "1. Katılımcı, kayıt dosyasındaki bilgilerin doğru olduğunu beyan eder.\n"
        "2. Dengeleme ve Uzlaştırma Yönetmeliği’nden doğan yükümlülüklerini ve denge sorumluluğunu kabul eder."
    ),
    AgreementKind.DAY_AHEAD: (
        "Örnektir, hukuki geçerliliği yoktur.\n\n"
        "1. Kabul edilen teklif, katılımcıyı enerjiyi piyasa takas fiyatından vermekle veya çekmekle yükümlü kılar.\n"
        "2. Katılımcı, piyasa işletmecisinin istediği teminatı bulundurur."
    ),
}
_ENGLISH = {
    AgreementKind.MARKET: (
        "An example, of no legal effect.\n\n"
        "1. The participant confirms that its registration file is accurate.\n"
        "2. It accepts its obligations under the Balancing and Settlement Regulation, and answers for its balance."
    ),
    AgreementKind.DAY_AHEAD: (
        "An example, of no legal effect.\n\n"
        "1. An accepted order binds the participant to deliver or take the energy at the market clearing price.\n"
        "2. The participant keeps the collateral that the market operator requires."
    ),
}


def agree(operator: Actor) -> None:
    """Publish both agreements, and have the invented companies accept those that concern them."""
    actors = cast.actors()
    for kind, text in _TEXTS.items():
        version = agreements.publish(
            actor=operator, kind=kind, text=text, english_text=_ENGLISH[kind], approval="Örnek onay"
        ).version
        for company in cast.COMPANIES:
            if kind is AgreementKind.MARKET or company.day_ahead:
                agreements.accept(actor=actors[company.username], kind=kind, version=version)


def apply_to_join() -> None:
    details = applying.Details(
        name="Örnek Yeni Enerji Ticaret A.Ş.",
        licence=Licence.WHOLESALE,
        licence_number="ÖRNEK/0001",
        tax_number="1234567890",
        address="Örnek Mahallesi 40, İzmir",
        contact="Örnek Yetkili",
        email="yeni@example.com",
    )
    files = {paper: _document(paper) for paper in REQUIRED_PAPERS}
    applying.apply(details=details, files=files)


def apply_for_units() -> None:
    """From the month after next, so that both are still to come after a few weeks of play."""
    actors, valid_from = cast.actors(), calendar.add_months(clock.today(), 2)
    unit_applications.apply(
        actor=actors["gunes"],
        code="GUNES2",
        name="Örnek Güneş Santrali 2",
        kind=UnitKind.GENERATION,
        connection=Connection.TRANSMISSION,
        fuel=Fuel.SOLAR,
        capacity_kw=80_000,
        valid_from=valid_from,
        papers={paper: _document(paper) for paper in needed_papers(UnitKind.GENERATION)},
    )
    technical = Technical(
        min_stable_kw=20_000,
        ramp_up_kw_per_minute=30_000,
        ramp_down_kw_per_minute=45_000,
        start_minutes=10,
        min_up_minutes=15,
        min_down_minutes=15,
    )
    balancing_units.apply(
        actor=actors["ruzgar"], unit="RUZGAR1", valid_from=valid_from, technical=technical, document=_document("test")
    )


def _document(name: str) -> SimpleUploadedFile:
    return SimpleUploadedFile(f"{name}.txt", typed(msg("An example document")).encode())
