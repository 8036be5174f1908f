import re
from pathlib import Path

from django.apps import apps
from django.template import Context, Template

from sitekit.pagekit.glossary import TERMS


def test_every_term_that_a_template_names_is_explained():
    named = {
        spelling.casefold()
        for app in apps.get_app_configs()
        for template in Path(app.path).rglob("*.html")
        for spelling in re.findall(r'{% term "([^"]+)"', template.read_text(encoding="utf-8"))
    }
    assert "en" in named
    assert named - set(TERMS) == set()


def test_a_term_leads_to_its_one_place_in_the_glossary(db, client):
    page = client.get("/glossary/").text
    for spelling in TERMS:
        link = Template("{% term spelling %}").render(Context({"spelling": spelling}))
        anchor = re.search(r'href="/glossary/#([\w-]+)"', link)[1]
        assert page.count(f'id="{anchor}"') == 1
