"""What an edit makes of a trip's latest version.

With nothing pending the api works that out, so a refusal comes at once. Otherwise the worker does,
when the edit's turn has come.
"""

from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import Fault, RequestError, refusal
from tripsmith.model.catalog import Catalog
from tripsmith.regions.matching import on_its_region
from tripsmith.revisions.prepare import prepare, restoring
from tripsmith.revisions.revision import read_revision
from tripsmith.service.catalog_store import CatalogStore, read_record
from tripsmith.service.jobs.inputs import pack_inputs
from tripsmith.service.jobs.job import to_json
from tripsmith.service.jobs.leases import Lease
from tripsmith.service.jobs.migration import read_stored
from tripsmith.service.jobs.packing import unpack
from tripsmith.service.jobs.store import send_inputs
from tripsmith.service.trips.store import NextVersion, Order, TripStore, rows_arguments
from tripsmith.service.trips.trip import KeptTrip
from tripsmith.shapes import decode
from tripsmith.travel.osrm import Roads

NO_PLAN = "The trip's first job ended before it had a plan. Send its request as a new trip."


def carry_out(store: TripStore, trip: KeptTrip, order: Order, root: Path | None) -> NextVersion:
    """`trip` was read with its rows. A RequestError's pointers lead into what the client sent."""
    base, number = trip.latest, trip.record.version
    if not base.result:
        raise RequestError([Fault("", NO_PLAN, "required")], "no_plan")
    if order.restores is not None:
        earlier = store.version(trip.id, order.restores)
        if not (earlier and earlier.result):
            detail = f"The trip is at version {number}, and keeps its last 50."
            raise refusal("/version", detail, "unknown_name")
        spec = earlier.inputs.spec
        basis = restoring(base.inputs.spec, base.result, spec, earlier.result, order.restores)
        return NextVersion(number, spec, basis)
    revision, rows = read_revision(order.revision), None
    if revision.sets("catalog"):
        name = revision.set["catalog"]
        rows = CatalogStore(store.redis, store.client).record(
            name if isinstance(name, str) else None
        )

    find = cache(partial(catalog_of, base.rows if rows is None else rows, root=root))
    made = prepare(base.inputs.spec, base.result, revision, find, Roads.from_environment(), root)
    return NextVersion(number, made.spec, made.basis, rows)


def catalog_of(copy: bytes, name: str, root: Path | None) -> Catalog | None:
    """A trip's own copy, or else the operator's. What is uploaded later is not the trip's."""
    return own_or_operators(read_record(name, copy) if copy else None, name, CatalogFolder(root))


def own_or_operators(own: Catalog | None, name: str, folder: CatalogFolder) -> Catalog | None:
    region = folder.find(own.matched_in) if own and own.matched_in else None
    return on_its_region(own, region) if own and region else own or folder.find(name)


def with_inputs(lease: Lease, root: Path | None) -> Lease | None:
    """The lease of an edit that had to wait, ready to be solved. None if it has been lost."""
    job, store = lease.stored.record, TripStore(lease.redis, lease.stored.record.client)
    if (trip := store.get(job.trip_id or "", with_rows=True)) is None:
        return None
    order = decode(Order, unpack(lease.stored.request or b""))
    made = carry_out(store, trip, order, root)
    copy, named = rows_arguments(made.rows)
    reply = send_inputs(
        partial(store.run, "prepare_edit", id=job.id, token=lease.token),
        pack_inputs(made.spec, made.basis, None),
        copy,
        rows=named,
        metadata=to_json(made.spec.metadata).decode(),
    )
    return replace(lease, stored=read_stored(*reply)) if reply else None
