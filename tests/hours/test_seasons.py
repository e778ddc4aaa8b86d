"""A week or seasons, and an exception, put together in the ways that people write them."""

import random

import pytest

from tests.support.hours import assert_same_hours
from tripsmith.hours import HoursError, read_hours

TWO_SEASONS = "Apr-Oct 09:00-18:00; Nov-Mar 10:00-16:00"
OPENINGS = {
    "10am-5pm": "10:00-17:00",
    "Daily 10am-5pm": "10:00-17:00",
    "10am-5pm daily": "10:00-17:00",
    "Tue-Sun 10am-5pm": "Tu-Su 10:00-17:00",
    "10am-5pm Tue-Sun": "Tu-Su 10:00-17:00",
    "10am-5pm (Tue-Sun)": "Tu-Su 10:00-17:00",
    "Mon-Fri 9am-5pm, Sat-Sun 10am-2pm": "Mo-Fr 09:00-17:00; Sa,Su 10:00-14:00",
    "9am-5pm Mon-Fri, 10am-2pm Sat-Sun": "Mo-Fr 09:00-17:00; Sa,Su 10:00-14:00",
    "10am-6pm (Fri until 9pm)": "10:00-18:00; Fr 10:00-21:00",
    "Apr-Oct 9am-6pm, Nov-Mar 10am-4pm": TWO_SEASONS,
    "9am-6pm (Apr-Oct), 10am-4pm (Nov-Mar)": TWO_SEASONS,
    "Tue-Sun: Apr-Oct 9am-6pm, Nov-Mar 10am-4pm": f"{TWO_SEASONS}; Mo off",
    "Apr-Oct Mon-Fri 9am-6pm, Sat 10am-4pm": "Apr-Oct Mo-Fr 09:00-18:00; Apr-Oct Sa 10:00-16:00",
    "Daily 9am-5pm, Jul-Aug 10am-8pm": "09:00-17:00; Jul-Aug 10:00-20:00",
    "Tue-Sun 9am-6pm, Nov-Feb 9am-4pm": "09:00-18:00; Nov-Feb 09:00-16:00; Mo off",
}
CLOSURES = {
    "closed Wednesdays": "We off",
    "Wed closed": "We off",
    "closed Wed and Thu": "We,Th off",
    "closed 25 Dec": "Dec 25 off",
    "Dec 25 closed": "Dec 25 off",
    "closed Wednesdays and 25 Dec": "We off; Dec 25 off",
    "closed 25 Dec and Wednesdays": "We off; Dec 25 off",
    "closed in January": "Jan off",
    "closed on public holidays": "PH off",
    "closed Good Friday": "easter -2 days off",
    "closed first Wednesday of the month": "We[1] off",
}
JOINTS = ["{0}, {1}", "{0}. {1}", "{0}; {1}", "{0} ({1})", "{0}\n{1}"]


@pytest.mark.parametrize("opening", OPENINGS)
def test_a_closure_closes_only_what_it_names_wherever_it_stands(opening):
    rng = random.Random(opening)
    for closure, rules in CLOSURES.items():
        for joint in (rng.choice(JOINTS), "{1}. {0}"):
            expression = read_hours(joint.format(opening, closure))
            assert_same_hours(expression, f"{OPENINGS[opening]}; {rules}")


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Closed Mon, Tue-Fri 10am-5pm", "Tu-Fr 10:00-17:00"),
        ("Cerrado los lunes. De martes a domingo de 10:00 a 18:00", "Tu-Su 10:00-18:00"),
        ("Fermé le mardi. Ouvert tous les jours de 9h à 18h", "We-Mo 09:00-18:00"),
        ("10am-5pm Sat & Sun, Wed closed", "Sa,Su 10:00-17:00"),
        ("10am-5pm Sat, Sun; 9am-1pm Mon", "Sa,Su 10:00-17:00; Mo 09:00-13:00"),
        ("10am-6pm (Mon, Tue closed)", "We-Su 10:00-18:00"),
        ("Closed Mon-Tue, Thu, 10am-6pm", "We,Fr-Su 10:00-18:00"),
        ("Wed & Fri 10am-6pm (Thu till 9pm)", "We,Fr 10:00-18:00; Th 10:00-21:00"),
        ("9am-5pm daily, 9am-8pm Jul-Aug", "09:00-17:00; Jul-Aug 09:00-20:00"),
        (
            "Apr-Oct: Mon closed, Tue-Sun 9am-6pm; Nov-Mar: Tue closed, Wed-Mon 10am-4pm",
            f"{TWO_SEASONS}; Apr-Oct Mo off; Nov-Mar Tu off",
        ),
        ("Daily (closed Mon) 9am-5pm", "Tu-Su 09:00-17:00"),
        ("9am-5pm, Nov-Mar closed Mondays", "09:00-17:00; Nov-Mar Mo off"),
        ("9am-5pm, Dec 24 9am-1pm", "09:00-17:00; Dec 24 09:00-13:00"),
        ("9am-5pm, closed Mon; Jul-Aug 9am-8pm", "09:00-17:00; Jul-Aug 09:00-20:00; Mo off"),
        (
            "9am-6pm (Apr-Oct), closed Mon; 10am-4pm (Nov-Mar), closed Tue",
            f"{TWO_SEASONS}; Apr-Oct Mo off; Nov-Mar Tu off",
        ),
    ],
)
def test_each_clause_holds_for_its_own_days_and_dates(text, wanted):
    assert_same_hours(read_hours(text), wanted)


def test_a_feast_among_the_open_days_is_not_taken_for_the_only_one():
    with pytest.raises(HoursError):
        read_hours("Tue-Sun and Easter Monday 10am-5pm")
