"""Nothing that Tripsmith needs to run is under the GPL or one of its kin."""

import re
import tomllib
from importlib.metadata import metadata, requires
from pathlib import Path

import pytest
from packaging.requirements import Requirement

PROJECT = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
GPL = re.compile(r"\b[AL]?GPL|General Public")


def needed(requirements, extras=()):
    for each in map(Requirement, requirements or ()):
        if not each.marker or any(each.marker.evaluate({"extra": x}) for x in ("", *extras)):
            yield each.name.lower()
            yield from needed(requires(each.name), each.extras)


@pytest.mark.parametrize("name", sorted(set(needed(PROJECT["dependencies"]))))
def test_a_dependency_names_a_licence_and_it_is_not_the_gpl(name):
    about = metadata(name)
    classifiers = [each for each in about.get_all("Classifier", []) if each.startswith("License")]
    # The full text that some give goes on to those of the libraries in their wheels.
    stated = [*about.get_all("License-Expression", []), *about.get_all("License", []), *classifiers]
    assert stated
    assert not [each for each in stated if GPL.search(each[:200])]
