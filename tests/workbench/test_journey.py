import pytest

from support.journey import Journey
from support.pki import need_gost
from support.workbench import browsing, serving


@pytest.mark.slow
def test_a_month_goes_from_a_workbook_to_sent_documents(tmp_path):
    need_gost()
    with serving(tmp_path / "ОРЭМ") as address, browsing(address) as page:
        Journey(page, tmp_path / "ОРЭМ", scratch=tmp_path, pictures=tmp_path).go()
