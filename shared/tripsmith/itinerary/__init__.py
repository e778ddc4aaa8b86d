"""From routes to a timetable, its score and its explanations."""
