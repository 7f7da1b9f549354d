from itertools import pairwise


def test_long_names_stand_apart_and_none_is_cut_to_a_stump(app):
    app.load("max 2 dining_tables + kitchen_chairs\nst hours_of_carpentry: dining_tables + kitchen_chairs <= 4\n")
    app.workspace.choose_analysis("sensitivity")
    timeline = app.window.step_panel.timeline
    three_spaces = timeline.fontMetrics().horizontalAdvance("   ")  # so that two names never read as one
    for width in range(120, 900, 20):
        timeline.resize(width, timeline.height())
        labels = sorted(timeline.labels)
        assert all(after.left - before.right >= three_spaces for before, after in pairwise(labels))
        assert all(len(label.text) >= len("Verdict") for label in labels)
    assert [label.text for label in labels[:2]] == ["hours_of_carpentry", "c(dining_tables)"]


def test_five_steps_are_all_named_on_a_projector(app):
    app.window.resize(1280, 720)
    app.lay_out()
    for step in range(5):
        app.workspace.go_to(step)
        app.lay_out()
        names = [label.text for label in sorted(app.window.step_panel.timeline.labels)]
        assert names == ["First simplex", "Candidate", "Cut 1", "Cut 2", "Verdict"]
