"""Example agreements, and a company that waits to be let in."""

from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core.actors import Actor
from mms.sandbox.demo import cast
from registration.operations import agreements, applying
from registration.rules.joining import REQUIRED_PAPERS, AgreementKind
from registration.rules.kinds import Licence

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


def apply() -> None:
    details = applying.Details(
        name="Örnek Yeni Enerji Ticaret A.Ş.",
        licence=Licence.WHOLESALE,
        licence_number="ÖRNEK/0001",
        tax_number="1234567890",
        address="Örnek Mahallesi 40, İzmir",
        contact="Örnek Yetkili",
        email="yeni@example.com",
    )
    files = {paper: SimpleUploadedFile(f"{paper}.txt", b"An example document.\n") for paper in REQUIRED_PAPERS}
    applying.apply(details=details, files=files)
