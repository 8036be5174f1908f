import pytest

from tests.support.fields import FIELD, computed, upload
from tests.support.weather import cams, sky, solargis, tmy3

TONATIUH = b"Name,Position [m],Focus [m]\nA1,300 0 0,300\nA2,320 10 0,320\n"


def test_the_same_sky_gives_the_same_field_from_each_providers_file(published, client):
    """Heliostats in the east show any error of the clock."""
    tower = {"collector": "layout", "aim_height": 100, "receiver_size": 12}
    tower["layout"] = upload(client, TONATIUH).json()["id"]
    answers = []
    for writer in (tmy3, solargis, cams):
        stored = upload(client, writer(sky(10)).encode(), "bought.csv", "weather").json()
        assert stored["summary"] == "432 steps at 26.9° N, 71.2° E, 250 m"
        answers.append(computed(client, FIELD, tower | {"weather": stored["id"]}).json())
    assert "bought.csv (Solargis)" in answers[1]["field"]["description"]
    angles_deg = [answer["mean_incidence_deg"] for answer in answers]
    assert angles_deg == pytest.approx([angles_deg[0]] * 3)


def test_a_refused_file_is_told_what_it_lacks(db, client):
    content = solargis(sky(60)).replace("UTC+5.5", "").encode()
    assert "no time zone" in str(upload(client, content, kind="weather").json()["file"])
