"""`from_model` takes over the models of highspy, PuLP and Pyomo."""

import math
import subprocess
import sys

import highspy
import pytest

from explorer import InputError, from_model, parse, solve
from explorer.formats.ofc.writer import write_problem
from support.highs_reading import as_floats

INF = math.inf


@pytest.fixture
def pulp():
    return pytest.importorskip("pulp", reason="PuLP is not installed")


@pytest.fixture
def pyo():
    # Importing pyomo.environ fails once PySide6 is loaded, whose import hook wakes Pyomo's deferred imports.
    return pytest.importorskip("pyomo.core", reason="Pyomo is not installed")


@pytest.fixture
def highs():
    model = highspy.Highs()
    model.silent()
    a = model.addVariable(ub=4, name='oak "table" #1')
    b = model.addVariable(lb=-INF)
    c = model.addVariable(lb=2, ub=2, name="x2")
    model.addConstr(1 <= a + 0.1 * b <= 5, name="a range")
    model.addConstr(b - c == 1)
    model.setObjective(3 * a - b + c + 7, highspy.ObjSense.kMaximize)
    return model


def check(problem, a, b, c):
    """Compare a problem with the model that each library states here, under these names."""
    found = as_floats(problem)
    assert (found["sense"], found["offset"]) == ("maximize", 7)
    assert found["columns"] == [(a, 3, 0, 4), (b, -1, -INF, INF), (c, 1, 2, 2)]
    assert solve(problem).value == 18
    assert as_floats(parse(write_problem(problem))) == found
    assert solve(problem.with_spread(0.1)).x == {a: 4, b: 3, c: 2}


@pytest.mark.parametrize("form", ["Highs", "HighsModel", "HighsLp", "solved"])
def test_a_model_of_highspy(highs, form):
    if form == "solved":  # solving turns the matrix from rows to columns
        highs.run()
    problem = from_model({"HighsModel": highs.getModel(), "HighsLp": highs.getLp()}.get(form, highs))
    check(problem, 'oak "table" #1', "x2_", "x2")
    assert [(row.name, row.low, row.high) for row in problem.constraints] == [("a range", 1, 5), ("", 1, 1)]


@pytest.mark.parametrize(("kind", "low"), [("kInteger", 1), ("kSemiContinuous", 0), ("kSemiInteger", 0)])
def test_a_discrete_column_needs_relax(highs, kind, low):
    highs.changeColBounds(2, 1, 2)
    highs.changeColIntegrality(2, getattr(highspy.HighsVarType, kind))
    with pytest.raises(InputError, match=r"^(Integer|Semi).*relax=True"):
        from_model(highs)
    problem = from_model(highs, relax=True)
    assert (problem.relaxed, as_floats(problem)["columns"][2][2:]) == (("x2",), (low, 2))


def test_a_hessian_is_refused(highs):
    highs.passHessian(3, 1, highspy.HessianFormat.kTriangular, [0, 1, 1, 1], [0], [-2.0])
    with pytest.raises(InputError, match="Quadratic"):
        from_model(highs)


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("col_cost_", [1, 2], "do not agree"),
        ("col_cost_", [1, 2, math.nan], "objective holds “nan”"),
        ("col_names_", ["a", "b", "a"], "2 variables are called “a”"),
        ("col_names_", ["a", "b", "\x1b"], "^The name .* control character"),
        ("row_lower_", [INF, 1], "infinite limit"),
    ],
)
def test_a_faulty_lp_is_refused(highs, field, value, words):
    lp = highs.getLp()
    setattr(lp, field, value)
    with pytest.raises(InputError, match=words):
        from_model(lp)


def test_anything_else_is_refused_without_importing_the_libraries():
    script = (
        "import sys, explorer\n"
        "try: explorer.from_model('model.lp')\n"
        "except explorer.InputError as error: print(error, {'pulp', 'pyomo'} & set(sys.modules))"
    )
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "type str is not a known kind of model" in printed
    assert printed.endswith("set()\n")


def pulp_model(pulp, kind="Continuous"):
    model = pulp.LpProblem("shop", pulp.LpMaximize)
    variable = getattr(model, "add_variable", pulp.LpVariable)
    a, b, c = variable("a(1,'é')", 0, 4, kind), variable("b"), variable("c", 2, 2)
    model += 3 * a - b + c + 7
    model += a + 0.1 * b + 1 <= 6, "hours"
    model += b == c + 1
    return model


def test_a_model_of_pulp(pulp):
    problem = from_model(pulp_model(pulp))
    check(problem, "a(1,'é')", "b", "c")
    assert (problem.title, problem.constraints[0].name) == ("shop", "hours")
    assert as_floats(problem)["limits"] == [-INF, 5, 1, 1]


@pytest.mark.parametrize(("kind", "value"), [("Integer", 18), ("Binary", 9)])
def test_an_integer_model_of_pulp_needs_relax(pulp, kind, value):
    with pytest.raises(InputError, match="relax=True"):
        from_model(pulp_model(pulp, kind))
    problem = from_model(pulp_model(pulp, kind), relax=True)
    assert (problem.title, problem.relaxed, solve(problem).value) == ("shop (LP relaxation)", ("a(1,'é')",), value)


def test_what_pulp_holds_beyond_a_linear_program_is_refused(pulp):
    with pytest.raises(InputError, match="no objective"):
        from_model(pulp.LpProblem())
    model = pulp_model(pulp)
    model.sos1["set"] = dict.fromkeys(model.variables(), 1)
    with pytest.raises(InputError, match="SOS"):
        from_model(model, relax=True)


@pytest.fixture
def pyomo_model(pyo):
    model = pyo.ConcreteModel("the shop")
    model.price = pyo.Param(initialize=3, mutable=True)
    model.a = pyo.Var([("New York", 1)], within=pyo.NonNegativeReals, bounds=(None, 4))
    model.b, model.unused = pyo.Var(), pyo.Var(within=pyo.Binary)
    model.part = pyo.Block()
    model.part.c = pyo.Var(within=pyo.Integers)
    model.part.c.fix(2)
    a, b, c = model.a["New York", 1], model.b, model.part.c
    model.profit = pyo.Objective(expr=model.price * a - b + c + 7, sense=pyo.maximize)
    model.hours = pyo.Constraint(expr=(2, a + b * c / 20 + 1, 6))
    model.part.link = pyo.Constraint(expr=b == c + 1)
    model.off = pyo.Constraint(expr=a**2 <= 1)
    model.off.deactivate()
    return model


def test_a_model_of_pyomo(pyomo_model):
    problem = from_model(pyomo_model)
    check(problem, "a[New York,1]", "b", "part.c")
    assert (problem.title, [row.name for row in problem.constraints]) == ("the shop", ["hours", "part.link"])
    assert as_floats(problem)["rows"][0] == {"a[New York,1]": 1, "b": 0.1}
    assert as_floats(problem)["limits"][:2] == [1, 5]
    assert pyomo_model.part.c.fixed


def test_an_integer_model_of_pyomo_needs_relax(pyo, pyomo_model):
    pyomo_model.b.domain = pyo.Binary
    with pytest.raises(InputError, match="relax=True"):
        from_model(pyomo_model)
    problem = from_model(pyomo_model, relax=True)
    assert (problem.relaxed, as_floats(problem)["columns"][1]) == (("b",), ("b", -1, 0, 1))


@pytest.mark.parametrize(
    ("component", "words"),
    [
        (lambda pyo, model: pyo.Constraint(expr=model.b**2 <= 1), "“extra” is not linear"),
        (lambda pyo, model: pyo.Constraint(expr=pyo.exp(model.b) <= 1), "“extra” is not linear"),
        (lambda pyo, model: pyo.Constraint(expr=model.b <= model.unknown), "cannot be worked out"),
        (lambda pyo, model: pyo.Objective(expr=model.b), "several objectives"),
        (lambda pyo, model: pyo.SOSConstraint(var=model.a, sos=1), "SOS"),
        (lambda pyo, model: pyo.LogicalConstraint(expr=pyo.exactly(1, True)), "LogicalConstraint"),
    ],
)
def test_what_pyomo_holds_beyond_a_linear_program_is_refused(pyo, pyomo_model, component, words):
    pyomo_model.unknown = pyo.Param(mutable=True)
    pyomo_model.extra = component(pyo, pyomo_model)
    with pytest.raises(InputError, match=words):
        from_model(pyomo_model, relax=True)
    assert pyomo_model.part.c.fixed


def test_an_abstract_model_is_refused(pyo):
    with pytest.raises(InputError, match="create_instance"):
        from_model(pyo.AbstractModel())
