"""The manual in the Help menu."""

import re

import pytest
from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QWidget

from explorer.figures.theme import LIGHT
from explorer.formats import manual
from explorer.views.widgets.help import show_manual
from explorer.views.widgets.manual import Manual


@pytest.fixture
def dialog(application, qtbot):
    parent = QWidget()
    qtbot.addWidget(parent)
    show_manual(parent, LIGHT)
    show_manual(parent, LIGHT)
    (shown,) = parent.findChildren(Manual)
    yield shown
    shown.close()


def search(dialog, text):
    dialog.search.setText(text)
    dialog.search.returnPressed.emit()


def test_it_holds_every_page_for_users():
    assert {page.name for page in manual.FOLDER.glob("*.md")} - set(manual.PAGES) == {"architecture.md"}


@pytest.mark.parametrize("page", manual.PAGES)
def test_every_link_leads_to_a_section_of_it(page):
    for target, anchor in re.findall(r"(?<!!)\[[^]]*\]\((?!https?:)([^)#]*)#?([^)]*)\)", manual.markdown_of(page)):
        assert (target or page) in manual.PAGES
        assert anchor in {"", *(manual.anchor_of(section.heading) for section in manual.sections_of(target or page))}


def test_a_link_is_followed_and_back_returns(dialog):
    page = dialog.page
    picture = page.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("images/window.png"))
    assert 300 < picture.width() < page.viewport().width()
    page.anchorClicked.emit(QUrl("file-format.md#lp-and-mps-files"))
    assert page.verticalScrollBar().value() > 0
    assert manual.anchor_of(page.textCursor().block().text()) == "lp-and-mps-files"
    dialog.back.click()
    assert page.toPlainText().startswith("Tutorial")
    assert not dialog.back.isEnabled()


def test_a_search_lists_sections_and_marks_the_words(dialog):
    search(dialog, "OVEN timeline")
    assert dialog.contents.topLevelItem(0).childCount() > 0
    assert {mark.cursor.selectedText().lower() for mark in dialog.page.extraSelections()} == {"oven", "timeline"}
    search(dialog, "<b>(*")
    assert dialog.contents.topLevelItem(0).text(0) == "Nothing found"
    search(dialog, "")
    assert dialog.contents.topLevelItemCount() == len(manual.PAGES)
