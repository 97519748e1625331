import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import minimize

from fieldlog.adjustment.engine import adjust
from fieldlog.adjustment.errors import DatumError, UndeterminedError
from fieldlog.adjustment.network import Observation
from fieldlog.adjustment.preanalysis.base_network import design_network
from fieldlog.adjustment.preanalysis.engine import preanalyse
from fieldlog.adjustment.preanalysis.results import with_fixed_base
from fieldlog.documents.document import table_lines
from fieldlog.errors import InputError
from fieldlog.geodesy.angles import ARCSECOND
from fieldlog.geodesy.polar import Position, bearing_between
from fieldlog.geodesy.units import Units
from fieldlog.routines.preanalysis.report import plan_findings

BASE = {"A": Position(0, -500), "B": Position(0, 500)}
RHOMBUS = BASE | {"C": Position(-1500, 0), "D": Position(1500, 0)}
KITE = BASE | {"C": Position(-2100, 300), "D": Position(900, -150)}
SIGMA = 2 * ARCSECOND


def design(points=KITE, lines=None, base_sigma=0.0):
    return design_network(points, ("A", "B"), lines, SIGMA, base_sigma)


def direction_sets(centring=0.0):
    sights = [
        Observation("direction", a, b, bearing_between(KITE[a], KITE[b]), SIGMA, centring=centring)
        for a, b in product(KITE, KITE)
        if a != b
    ]
    return replace(design(), observations=sights)


def as_shared(network, planned, sets):
    spent = [
        o._replace(sigma=planned.set_sigma / math.sqrt(n))
        for o, n in zip(planned.angles, sets, strict=True)
        if n
    ]
    kept = [o for o in network.observations if o.kind not in ("angle", "direction")]
    return replace(network, observations=spent + kept)


def adjusted_sigma(network, planned, sets):
    side = planned.side
    return adjust(as_shared(network, planned, sets)).side(side.start, side.end).sigma_length


def test_the_rhombus_has_its_closed_form():
    planned = preanalyse(design(RHOMBUS), "C", "D")
    best = 3000 * 5 / 3 * SIGMA / math.sqrt(12)
    assert planned.optimal.sigma == pytest.approx(best, rel=1e-6)
    assert planned.side.sigma_length == pytest.approx(best * math.sqrt(2), rel=1e-6)
    assert sum(planned.optimal.weights) == pytest.approx(12)
    # Only the four corner angles are measured, and their sum checks them.
    assert sorted(planned.optimal.weights) == pytest.approx([0] * 8 + [3] * 4, abs=1e-4)
    assert planned.optimal.redundancy == 1


def test_a_measured_base_gives_what_a_fixed_one_does_with_its_error_added():
    fixed, measured = (preanalyse(design(base_sigma=s), "C", "D") for s in (0.0, 0.005))
    widened = with_fixed_base(fixed, "A", "B", 0.005)
    assert measured.side.sigma_length == pytest.approx(widened.side.sigma_length, rel=1e-6)
    carried = fixed.side.length / 1000 * 0.005
    assert measured.optimal.sigma == pytest.approx(math.hypot(fixed.optimal.sigma, carried), 1e-6)
    assert widened.optimal.sigma == pytest.approx(measured.optimal.sigma, rel=1e-6)


@pytest.mark.parametrize("network", [design(base_sigma=0.004), direction_sets(centring=0.01)])
def test_with_a_minimum_a_general_optimiser_agrees(network):
    planned = preanalyse(network, "C", "D", pointings=60, minimum=2)
    found = minimize(
        lambda sets: 1000 * adjusted_sigma(network, planned, sets),
        np.full(12, 5.0),
        method="SLSQP",
        bounds=[(2, None)] * 12,
        constraints={"type": "eq", "fun": lambda sets: sets.sum() - 60},
        options={"eps": 1e-5},
    )
    assert planned.optimal.sigma == pytest.approx(found.fun / 1000, rel=1e-4)
    whole = planned.whole
    assert (sum(whole.weights), min(whole.weights), whole.unchecked) == (60, 2, 0)
    assert whole.sigma == pytest.approx(adjusted_sigma(network, planned, whole.weights), rel=1e-6)
    assert whole.redundancy == adjust(network).degrees_of_freedom


@pytest.mark.parametrize("pointings", [2, 3, 7])
def test_whole_sets_are_the_best_of_all_in_a_triangle(pointings):
    network = design(BASE | {"C": KITE["C"]})
    planned = preanalyse(network, "A", "C", pointings=pointings)
    every = (s for s in product(range(pointings), repeat=3) if sum(s) == pointings)
    best = min(adjusted_sigma(network, planned, sets) for sets in every)
    assert planned.whole.sigma == pytest.approx(best, rel=1e-6)


def test_simulated_surveys_scatter_as_promised():
    network, random = direction_sets(), np.random.default_rng(1)
    planned = preanalyse(network, "C", "D", pointings=48, minimum=1)
    shared, lengths = as_shared(network, planned, planned.whole.weights), []
    for _ in range(300):
        noisy = [o._replace(value=random.normal(o.value, o.sigma)) for o in shared.observations]
        lengths.append(adjust(replace(shared, observations=noisy)).side("C", "D").length)
    assert np.std(lengths) == pytest.approx(planned.whole.sigma, rel=0.12)


def test_no_direction_is_left_alone_in_its_set():
    planned = preanalyse(direction_sets(), "C", "D", pointings=40)
    used = [o.station for o, n in zip(planned.angles, planned.whole.weights, strict=True) if n]
    assert all(used.count(station) > 1 for station in used)
    assert planned.optimal.sigma <= planned.whole.sigma < planned.given.sigma


def test_readings_are_ignored():
    network = design(base_sigma=0.002)
    blank = replace(network, observations=[o._replace(value=0.0) for o in network.observations])
    assert preanalyse(blank, "C", "D").optimal.sigma == pytest.approx(
        preanalyse(network, "C", "D").optimal.sigma
    )


def test_a_free_network_needs_a_scale():
    network = design(base_sigma=0.002)
    nodes = [replace(node, position_role="datum") for node in network.nodes]
    free = replace(network, nodes=nodes, observations=network.observations[:-1])
    assert preanalyse(free, "C", "D").optimal.sigma == pytest.approx(
        preanalyse(network, "C", "D").optimal.sigma
    )
    with pytest.raises(DatumError, match="C to D"):
        preanalyse(replace(free, observations=free.observations[:-1]), "C", "D")


def test_a_loose_point_is_refused_only_if_the_side_needs_it():
    network = design(lines=[("A", "C"), ("B", "C"), ("A", "D")])
    with pytest.raises(UndeterminedError) as refused:
        preanalyse(network, "C", "D")
    assert refused.value.points == ("D",)
    assert "does not fix: D" in preanalyse(network, "A", "C").warnings[-1]


def test_too_little_effort_is_refused():
    with pytest.raises(UndeterminedError, match="Too few pointings"):
        preanalyse(design(), "C", "D", pointings=2)
    with pytest.raises(InputError, match="takes 24"):
        preanalyse(design(), "C", "D", pointings=20, minimum=2)


def test_a_minimum_may_take_every_pointing():
    assert preanalyse(design(), "C", "D", pointings=24, minimum=2).whole.weights == (2,) * 12


@pytest.mark.parametrize("line", [("A", "Z"), ("C", "C")])
def test_a_bad_line_is_refused_by_name(line):
    with pytest.raises(InputError, match=line[1]):
        design(lines=[line])


def test_the_findings_fit_a_narrow_screen():
    points = {f"Triangulation pillar {name}": place for name, place in KITE.items()}
    a, b, c, d = points
    planned = preanalyse(
        design_network(points, (a, b), None, SIGMA, 0), c, d, pointings=96, minimum=2
    )
    findings = plan_findings(planned, Units())
    assert max(map(len, table_lines(findings.table))) <= 38
    assert len({tuple(row.cells[:2]) for row in findings.table.rows}) == 12
    assert findings.verdict.ok


def test_seven_whole_sets_in_the_rhombus_do_better_than_an_even_sharing():
    """Either pair of opposite corners gives the diagonal, with the weight ab / (a + b).

    Of seven sets, fractions give 1.75 in all. Sets of 3, 2 and 1, 1 give 1.7, but 2, 2 and 2, 1
    give only 1.667.
    """
    planned = preanalyse(design(RHOMBUS), "C", "D", pointings=7)
    assert 1.699 < 1.75 * (planned.optimal.sigma / planned.whole.sigma) ** 2 < 1.75
