"""Short ways to plan a request and to read what came of it."""

from copy import deepcopy

import pytest

import tripsmith
from tests.support.checker import check
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.deadline import NO_DEADLINE
from tripsmith.model.algorithms import ALGORITHMS
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve

find_example = CatalogFolder(None).find
METHODS = [(name, approach) for name, each in ALGORITHMS.items() for approach in each.approaches]


def planned(request):
    """The result, once the naive checker has passed it."""
    result = tripsmith.plan(request)
    check(request, result)
    return result


def trip_of(request, find_catalog=find_example, roads=None, root=None):
    return resolve(request, find_catalog, roads, root).trip


def built(request, roads=None, deadline=NO_DEADLINE, find_catalog=find_example):
    return build_problem(trip_of(request, find_catalog, roads), roads, deadline)


def refusal(request, find_catalog=find_example):
    """{pointer: detail} of a request that is refused before any search."""
    with pytest.raises(tripsmith.RequestError) as raised:
        resolve(request, find_catalog)
    return {fault.pointer: fault.detail for fault in raised.value.errors}


def searchable(request):
    """A random trip without those of its demands that are refused before any search."""
    request = deepcopy(request)
    while True:
        try:
            trip_of(request)
        except tripsmith.RequestError as error:
            _, kind, number, *field = error.errors[0].pointer.split("/")
            owner = request[kind][int(number)]
            if kind == "groups":
                request["groups"].remove(owner)
            elif not field:
                owner.clear()
            else:
                del owner[field[0]]
                if field[0] == "order":
                    owner.pop("locked", None)
        else:
            return request


def failure(request):
    with pytest.raises(tripsmith.PlanningError) as raised:
        tripsmith.plan(request)
    return raised.value


def visits(result):
    """{place id: (day, "HH:MM" of its start)}."""
    return {
        stop["id"]: (day["day"], stop["start"][:5])
        for day in result["days"]
        for stop in day["stops"]
        if stop["kind"] == "place"
    }


def reasons(result):
    return {entry["id"]: entry["reason"] for entry in result["skipped"]}


def warning_codes(result):
    return [warning["code"] for warning in result["warnings"]]


def warning(result, code):
    [found] = [each for each in result["warnings"] if each["code"] == code]
    return found


def brief_solver(algorithm="acs-bso-plus", approach="vrp", seed=0):
    """A request's `solver` that does very little work: the rules must hold all the same."""
    settings = ALGORITHMS[algorithm].approaches[approach]
    small = {
        name: max(each.minimum, min(each.default, 5))
        for name, each in settings.items()
        if each.whole
    }
    small |= {"effort": 0.02} if "effort" in settings else {}
    return {"algorithm": algorithm, "approach": approach, "seed": seed, "parameters": small}


def evaluated(request, *routes):
    """The evaluation of valid routes, once the naive checker has passed it."""
    request = request | {"routes": [list(route) for route in routes]}
    result = tripsmith.evaluate(request)
    assert result["violations"] == []
    check(request, result)
    return result


def skipped(result, id_):
    [found] = [each for each in result["skipped"] if each["id"] == id_]
    return found
