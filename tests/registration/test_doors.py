import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from mms.core.actors import Role
from mms.core.errors import Refusal
from mms.core.web.upload import Importer
from registration import imports
from registration.models import Participant, User
from registration.queries import register
from tests import pages, world

API = "/api/v1/register"


@pytest.fixture
def operator(market, client):
    client.force_login(world.user(Role.MARKET_OPERATOR))
    return client


def post(client, path, **body):
    answer = client.post(f"{API}/{path}/", body, content_type="application/json")
    assert answer.status_code < 300, answer.json()
    return answer


def test_the_operator_registers_a_company_its_unit_and_its_meter_on_pages(operator):
    pages.submit(operator, "/register/new-participant/", "Register", code="A", name="Örnek A", licence="generation")
    unit = {"kind": "generation", "fuel": "gas", "connection": "transmission", "capacity_kw": "12.5"}
    pages.submit(operator, "/register/new-unit/", "Register", code="U", participant="A", **unit)
    pages.submit(operator, "/register/new-meter/", "Register", code="M")
    pages.submit(operator, "/register/meters/M/", "Place", unit="U", line_loss_e8="0.0025")
    assert register.unit_registrations(world.DAY).get().capacity_kw == 12_500
    assert register.meter("M").unit_meters.get().line_loss_e8 == 250_000
    for page in ("participants", "participants/A", "groups", "units", "units/U", "meters", "areas", "users"):
        assert operator.get(f"/register/{page}/").status_code == 200


def test_a_refused_form_names_the_cause_and_stores_nothing(operator):
    typed = {"code": "A", "name": "Örnek A", "licence": "retail", "tax_number": "1234567891"}
    assert "is not a tax number" in pages.submit(operator, "/register/new-participant/", "Register", **typed).text
    assert not Participant.objects.exists()


def test_the_whole_register_can_be_kept_through_the_api(operator):
    first, march = {"valid_from": "2024-02-01"}, {"valid_to": "2024-03-01"}
    post(operator, "regions", code="R", name="Örnek Bölge")
    for code in "AB":
        post(operator, "participants", code=code, name="Örnek", licence="generation", day_ahead=True, **first)
    post(operator, "memberships", member="B", leader="A", **first)
    unit = {"kind": "generation", "fuel": "wind", "connection": "distribution", "capacity_mw": "30"}
    post(operator, "units", code="U", participant="B", **unit, **first)
    post(operator, "meters", code="M", region="R", **first)
    post(operator, "meters/M/places", unit="U", transformer_loss="0.008", **first)
    post(operator, "meters/M/grid", in_grid=True, **first)
    post(operator, "users", username="b", password="a long pass phrase", role="participant", participant="B")
    post(operator, "memberships/B/end", **march)
    post(operator, "meters/M/end", **march)
    assert operator.get(f"{API}/meters/M/places/").json() == [
        {"unit": "U", "sign": 1, "transformer_loss": "0.00800000", "line_loss": "0.00000000", **first, **march}
    ]
    assert operator.get(f"{API}/participants/B/").json()["day_ahead_periods"] == [{**first, "valid_to": None}]
    assert User.objects.get(username="b").check_password("a long pass phrase")
    operator.force_login(world.user(register.participant("A")))
    assert "U" not in operator.get(f"{API}/units/").text
    assert operator.get(f"{API}/participants/B/").status_code == 404


def test_a_file_is_uploaded_through_the_api(operator):
    file = SimpleUploadedFile("p.csv", "participant,name,licence,leader,day_ahead\nA,Örnek,retail,,yes\n".encode())
    assert operator.post(f"{API}/files/participants/?valid_from=2024-02-01", {"file": file}).status_code == 200
    assert register.day_ahead_participant_ids(world.DAY) == {register.participant("A").pk}


def test_a_file_with_a_header_and_no_rows_is_refused(operator):
    importer = next(value for value in vars(imports).values() if isinstance(value, Importer))
    header = ",".join(column.name for column in importer.layout.columns)
    with pytest.raises(Refusal, match=r"empty\.csv: The file has a header but no rows"):
        importer.load(
            world.actor(Role.MARKET_OPERATOR), SimpleUploadedFile("empty.csv", header.encode()), preview=False
        )
