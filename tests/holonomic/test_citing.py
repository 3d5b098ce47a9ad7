"""Results fit to cite: a recurrence of low order, LaTeX, a script of its own, and the version."""

import json
import re
import subprocess
import sys
from fractions import Fraction
from math import comb

import pytest
from flint import fmpz_poly

import holobij as hb
from holobij.holonomic import derive, guess
from holobij.holonomic.operators.order_reduction import proved_start

DUCHON = "y = 1 + 2z y^5 - z y^6 + z y^7 + z^2 y^10"


def duchon(n):
    """The paths below the line of slope 2/3, as a sum of binomials."""
    return sum(
        Fraction(comb(5 * n + 1, n - k) * comb(5 * n + 2 * k, k), 5 * n + k + 1)
        for k in range(n + 1)
    )


def test_duchons_numbers_have_order_three(cli):
    lower = derive(DUCHON).recurrence.minimal()
    assert lower.order == 3
    assert lower.terms(200) == list(map(duchon, range(200)))
    facts = json.loads(cli("derive", DUCHON, "--minimal", "--json"))
    assert facts["recurrence"]["text"] == str(lower)


@pytest.mark.parametrize(
    ("equation", "order"),
    [
        ("y = 1 + z y^2", 1),
        ("y = z(1 + y + y^2)", 2),
        ("y = z(1 + uy + y^2)", 2),
        ("(1 + z^5)/sqrt(1 - 4z)", 1),
        ("z^9 + 1/sqrt(1 - 4z)", 1),
        ("(1 + z^2)/sqrt(1 - 4z^2)", 2),
        ("1 + z^3", 0),
    ],
)
def test_a_lower_order_keeps_the_terms(equation, order):
    own = derive(equation).recurrence
    assert own.minimal().order == order
    assert own.minimal().terms(60) == own.terms(60)


def test_a_guess_is_proved_only_if_it_divides_and_starts_alike():
    known = [fmpz_poly([c]) for c in (1, -5, 6)]  # of 2^n and 3^n
    doubling, by_five = ([fmpz_poly([1]), fmpz_poly([-c])] for c in (2, 5))

    def terms(*bases):
        return lambda length: [sum(base**n for base in bases) for n in range(length)]

    assert proved_start(known, 2, doubling, terms(2)) == 1
    assert proved_start(known, 2, doubling, terms(2, 3)) is None
    assert proved_start(known, 2, by_five, terms(5)) is None


def test_a_guess_that_fails_only_far_out_is_not_proved():
    """The known recurrence starts late, and the terms are 2^n until just before that."""
    known = [fmpz_poly([c]) for c in (1, -5, 6)]
    doubling = [fmpz_poly([1]), fmpz_poly([-2])]

    def terms(length):
        return [2**n + 3**n * (n >= 600) for n in range(length)]

    assert proved_start(known, 602, doubling, terms) is None


def test_latex_has_the_initial_terms():
    motzkin = derive("y = z(1 + y + y^2)").recurrence
    assert motzkin.latex().endswith(r"\quad (n \ge 2), \quad a_{0} = 0,\ a_{1} = 1")
    assert guess([1, 1, 2, 6, 24, 120, 720, 5040]).recurrence.latex().endswith("a_{0} = 1")


@pytest.mark.parametrize(
    "equation",
    [
        "y = z(1 + uy + y^2)",
        "M = E + z E M; E = 1 + z^2 E^2",
        "S = n + n I S^3",
        "z/(1 - z - z^2)",
        "sqrt(2 + x)",
        "(1 - 9x)^(-1/3)/2",
    ],
)
def test_a_script_confirms_its_result(equation, capsys):
    variable = "n" if "n I" in equation else None
    exec(derive(equation, variable=variable).script(), {})
    assert capsys.readouterr().out.count("ok: ") == 3


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("ode", "solves the ODE"),
        ("recurrence", "gives the recurrence"),
        ("initial", "starts with the initial terms"),
    ],
)
def test_a_script_fails_on_a_wrong_result(name, claim):
    wrong = re.sub(f"(?m)^{name} = \\[\n", r"\g<0>1 + ", derive("y = z(1 + y + y^2)").script())
    with pytest.raises(SystemExit, match=f"FAILED: .*{claim}"):
        exec(wrong, {})


def test_the_commands_script_needs_no_holobij(cli):
    script = "import sys; sys.modules['holobij'] = None\n" + cli("derive", DUCHON, "--script")
    done = subprocess.run([sys.executable, "-"], input=script, capture_output=True, text=True)
    assert (done.returncode, done.stdout.count("ok: ")) == (0, 3)
    assert "no other option" in cli("derive", DUCHON, "--script", "--latex", status=2)


def test_a_verdict_names_the_version():
    assert hb.F.check(3).to_dict()["version"] == hb.__version__
    assert hb.F.prove().to_dict()["version"] == hb.__version__
