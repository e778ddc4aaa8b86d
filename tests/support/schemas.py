"""What a reply must validate against."""

from tripsmith.model.itinerary import Evaluation, Result
from tripsmith.shapes import schema_of

ResultSchema, EvaluationSchema = schema_of(Result), schema_of(Evaluation)
