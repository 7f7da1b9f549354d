from itertools import pairwise


def test_long_names_stand_apart_and_none_is_cut_to_a_stump(app):
    app.load("max 2 dining_tables + kitchen_chairs\nst hours_of_carpentry: dining_tables + kitchen_chairs <= 4\n")
    app.workspace.choose_analysis("sensitivity")
    timeline = app.window.step_panel.timeline
    for width in range(120, 900, 20):
        timeline.resize(width, timeline.height())
        labels = sorted(timeline.labels)
        assert all(after.left - before.right > timeline.fontMetrics().height() for before, after in pairwise(labels))
        assert all(len(label.text) >= len("Verdict") for label in labels)
    assert [label.text for label in labels[:2]] == ["hours_of_carpentry", "c(dining_tables)"]
