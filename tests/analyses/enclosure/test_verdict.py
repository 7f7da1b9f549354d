"""What the verdict of an enclosure claims about its box."""

import explorer


def test_a_box_within_a_given_one_is_not_called_the_exact_hull():
    problem = explorer.parse("max x + y\nst [1, 2] x <= [4, 6]\ny <= [1, 3]")
    assert "Exact hull" in str(explorer.enclose(problem))
    assert "Exact hull" not in str(explorer.enclose(problem, within=1000))
