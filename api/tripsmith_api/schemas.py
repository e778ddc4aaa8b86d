"""The job on the wire, for OpenAPI."""

from marshmallow import Schema, fields, validate

from tripsmith.model.itinerary import Result
from tripsmith.service.jobs.job import FINAL_STATUSES, JobSummary
from tripsmith.shapes import Written, schema_of

JobSummarySchema = schema_of(JobSummary)


class JobSchema(JobSummarySchema):  # type: ignore[misc,valid-type]
    result = fields.Nested(
        schema_of(Result),
        allow_none=True,
        metadata={"description": "The best plan so far, or null. Left out with `?result=false`"},
    )


class EventSchema(Schema):
    type = fields.String(
        required=True, validate=validate.OneOf([f"job.{status}" for status in FINAL_STATUSES])
    )
    timestamp = fields.DateTime(required=True, metadata={"description": "When the job finished"})
    data = fields.Nested(JobSchema, required=True)


class JobList(Written, frozen=True):
    jobs: list[JobSummary]
    next_cursor: str | None
