"""The job on the wire, for OpenAPI, and the query that lists jobs."""

from marshmallow import Schema, fields, validate

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.job import FINAL_STATUSES, STATUSES, WEBHOOK_STATUSES
from tripsmith.shapes import schema_of


def _about(description: str) -> dict[str, str]:
    return {"description": description}


class ProgressSchema(Schema):
    fraction = fields.Float(required=True, validate=validate.Range(0, 1))
    best_fitness = fields.Float(required=True, allow_none=True)
    iterations = fields.Integer(required=True)


class JobErrorSchema(Schema):
    code = fields.String(required=True)
    message = fields.String(required=True)
    places = fields.List(fields.String(), metadata=_about("The places at fault"))


class DeliverySchema(Schema):
    status = fields.String(required=True, validate=validate.OneOf(WEBHOOK_STATUSES))
    attempts = fields.Integer(required=True)
    last_error = fields.String(required=True, allow_none=True)
    next_attempt_at = fields.DateTime(required=True, allow_none=True)
    secret = fields.String(metadata=_about("Only in the reply that created the job, if made here"))


class JobSummarySchema(Schema):
    id = fields.String(required=True)
    parent_id = fields.String(required=True, allow_none=True, metadata=_about("What it revises"))
    status = fields.String(required=True, validate=validate.OneOf(STATUSES))
    progress = fields.Nested(ProgressSchema, required=True)
    error = fields.Nested(JobErrorSchema, required=True, allow_none=True)
    attempts = fields.Integer(required=True)
    webhook = fields.Nested(DeliverySchema, required=True, allow_none=True)
    metadata = fields.Dict(required=True, allow_none=True)
    created_at = fields.DateTime(required=True)
    started_at = fields.DateTime(required=True, allow_none=True)
    finished_at = fields.DateTime(required=True, allow_none=True)


class JobSchema(JobSummarySchema):
    result = fields.Nested(
        schema_of(Result),
        allow_none=True,
        metadata=_about("The best plan so far. Left out only with `?result=false`"),
    )


class EventSchema(Schema):
    type = fields.String(
        required=True, validate=validate.OneOf([f"job.{status}" for status in FINAL_STATUSES])
    )
    timestamp = fields.DateTime(required=True, metadata=_about("When the job finished"))
    data = fields.Nested(JobSchema, required=True)


class JobListSchema(Schema):
    jobs = fields.List(fields.Nested(JobSummarySchema), required=True)
    next_cursor = fields.String(required=True, allow_none=True)
