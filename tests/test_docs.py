import re

from docs.generate import DOCS, command_reference


def test_the_command_reference_is_current():
    stored = (DOCS / "commands.md").read_text(encoding="utf-8")
    assert stored == command_reference(), "Run: python -m docs.generate"


def test_every_link_leads_somewhere_and_every_page_is_listed():
    readme = DOCS.parent / "README.md"
    linked = set()
    for page in (readme, *DOCS.glob("*.md")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
            linked.add((page, page.parent / target))
    assert [page.name for page in DOCS.glob("*.md") if (readme, page) not in linked] == []
