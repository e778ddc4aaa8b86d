"""Planning loads its maps and tables at their first use, which a server should not wait for."""

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.example import example_request
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve


def load_tables() -> None:
    build_problem(resolve(example_request(), CatalogFolder(None).find).trip)
