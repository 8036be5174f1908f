import re
from pathlib import Path

from django.contrib.staticfiles import finders

from sunconic.fields.collectors.named import COLLECTORS


def test_the_style_sheet_hides_the_unused_sizes_of_every_collector():
    rules = Path(finders.find("plants/field-form.css")).read_text()
    hiding = r'\[value="(\w+)"\]:checked\) \.sized:not\(\[data-for~="\1"\]\)'
    assert set(re.findall(hiding, rules)) == set(COLLECTORS)
