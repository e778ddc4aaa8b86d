"""The job on the wire, for OpenAPI."""

from marshmallow import Schema, fields, validate

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.job import FINAL_STATUSES, JobSummary
from tripsmith.shapes import schema_of


def _about(description: str) -> dict[str, str]:
    return {"description": description}


JobSummarySchema = schema_of(JobSummary)


class JobSchema(JobSummarySchema):  # type: ignore[misc,valid-type]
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
