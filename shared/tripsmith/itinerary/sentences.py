"""The wording of every `Fact`, by its kind. What comes before a dot in a kind is its code.

An amount is written in the form that follows its colon: see `wording.py`.
"""

VIOLATIONS = {
    "closed": "{place} is reached at {at:clock}, and is not open for a whole visit from then on.",
    "closed.by_break": "{place} would be left at {end:clock} with its break, after it closes.",
    "unreachable": "{place} cannot be reached from the stop before. That ride is counted as 0.",
    "unreachable.end": "There is no way to {place}. That ride is counted as 0.",
    "unreachable.by_transit": "From {at:clock} on no connection reaches {place}, and it cannot be "
    "walked to. That ride is counted as 0.",
    "after_end_time": "{place} would be left at {end:clock}, after the day's end at {limit:clock}.",
    "late_return": "{place} is reached at {at:clock}, after the day's end at {limit:clock}.",
    "late_return.open": "{place} is left at {at:clock}, after the day's end at {limit:clock}.",
    "wrong_day": "{place} may be visited only on {days:days}.",
    "wrong_day.booked": "{place} is booked for day {day:day}.",
    "wrong_day.avoided": "{place} has a tag that this day avoids.",
    "wrong_day.away": "{place} is far from where your rides have taken you by then.",
    "wrong_day.locked": "{place} is not in the `order` of this day, which is locked.",
    "missed_booking": "{place} is reached at {at:clock}, and cannot start at {booked:clock} as "
    "booked.",
    "missed_ride": "{place} leaves at {depart:clock}, and is reached at {at:clock}.",
    "missed_ride.margin": "{place} leaves at {depart:clock}, and is reached at {at:clock}: less "
    "than its margin of {margin:length} before.",
    "missed_ride.end": "{place} is not over by the day's `end_time`, {limit:clock}.",
    "booking_margin": "{place} is reached at {at:clock}, less than {margin:length} before its "
    "booking at {booked:clock}.",
    "after_last_entry": "{place} is reached at {at:clock}, after its last entry at {entry:clock}.",
    "after_last_entry.waiting": "{place} would start at {at:clock}, after its last entry at "
    "{entry:clock}.",
    "after_last_entry.always": "{place} is reached at {at:clock}, but its last entry is before it "
    "opens.",
    "not_an_entry_time": "{place} is reached at {at:clock}, and cannot start at its entry time "
    "({times:clocks}).",
    "outside_when": "{place} is visited from {start:clock} to {end:clock}, not {when:when}.",
    "outside_when.by_break": "{place} would be left at {end:clock} with its break, and so is not "
    "visited {when:when}.",
    "not_a_meal": "{place} is reached at {at:clock}, and cannot then take the place of "
    "{meals:names}.",
    "not_of_interest": "{place} has an interest of 0.",
    "duplicate": "{place} is visited more than once.",
    "out_of_order": "{place} must come after {earlier}, which comes later.",
    "out_of_order.left_out": "{place} must come after {earlier}, which is left out.",
    "must_visit_missing": "{place} must be visited, but is in no route.",
    "missed_break": "There is no gap for {name:name} to start by {by:clock}.",
    "too_many_places": "The day has {count} places; its cap is {limit}.",
    "over_busy_limit": "Visits and travel take {busy:minutes}; the limit is {limit:minutes}.",
    "over_walk_limit": "The day has {walk:distance} on foot; the limit is {limit:distance}.",
    "group_over_max": "The {per} has {count:places} of {group:name}; its `max` is {limit}.",
    "group_under_min": "The {per} has {count:places} of {group:name}; its `min` is {limit}.",
    "over_budget": "The visits cost {cost:exact}, more than the budget of {limit:exact}.",
    "too_many_hotel_changes": "The hotel changes {count:times}; `max_hotel_changes` is {limit}.",
}

REASONS = {
    "closed.always": "It is closed during the hours of every day of the trip.",
    "closed.booking": "It is closed{booking}.",
    "closed.from_now": "What is left of the trip has no time at which it can be seen.",
    "unreachable.at_all": "The travel times give no way to get there and back.",
    "too_long.hours": "A visit of {visit} does not fit within {hours}.",
    "too_long.rides": "With the {rides} and back and any breaks, a visit of {visit} fits no day "
    "even alone.",
    "too_long.fixed": "Beside booked rides and calls at the hotel, a visit of {visit} fits no day.",
    "too_long.busy": "With the rides it takes {busy:minutes} even alone, over the day's limit of "
    "{limit:length} of visits and travel.",
    "too_far": "A day with it alone has {walk:distance} on foot, over the limit of "
    "{limit:distance}.",
    "ruled_out.hours": "No visit of {visit} {demands} fits within {hours}.",
    "ruled_out.barred": "It could be visited only on {days:days}.",
    "ruled_out.booking": "A visit of {visit} cannot be {demands}.",
    "ruled_out.rides": "With the {rides} and back and any breaks, a visit of {visit} fits no day "
    "even alone.",
    "not_of_interest.tags": "Its tags have an interest of 0.",
    "over_budget.alone": "It costs {cost:money}, more than the budget of {limit:money}.",
    "over_budget.left": "It costs {cost:money}, and {left:money} of the budget is left.",
    "group_full": "The `max` of {group:name} is {limit}{per}, and this plan has {rivals}.",
    "group_full.always": "It is one of {group:name}, whose `max` is 0.",
    "needs_earlier": "It must come after {earlier}, which this plan leaves out.",
    "needs_earlier.too_late": "It must come after {earlier} on day {day:day}, but can be visited "
    "only on {days:days}.",
    "no_room": "No day of this plan has room left for it.",
    "no_room.cap": "The cap on places leaves no day for it.",
    "no_room.detour": "It can be reached only by way of other places, and none leaves room for it.",
    "not_worth_it": "There is room for it, but the search found no better score with it "
    '("selective" coverage).',
    "not_worth_it.detour": "It fits day {day:day}, but is not worth {travel:minutes} more travel "
    "and a day of {busy:minutes}.",
    "not_worth_it.tiring": "It fits day {day:day} with under {travel:length} more travel, but adds "
    "too little to a day that would then take {busy:minutes}.",
    "not_worth_it.reordered": "It fits day {day:day} with the stops in another order, but the "
    "search found no better score with it ({coverage:name} coverage).",
    "not_chosen": "There is room for it, but these routes leave it out.",
    "not_chosen.unchecked": "These routes leave it out. There was no time to see if it fits.",
}

_CAUSES = {
    "open_days": "It can be visited only on {days:days}.",
    "avoided": "Its tags are avoided on {days:days}.",
    "away": "Your rides take you far from it for all or part of {days:days}.",
    "locked_out": "The plan of {days:days} is locked.",
    "comes_after": "It must come after {earlier}.",
    "group_at_max": "{group:name} is at its `max` on {days:days}.",
    "cap_reached": "The cap on places is reached on {days:days}.",
    "with_it": "With it, day {day:day} would {passed}.",
    "with_it.resumed": "With it, the rest of day {day:day} would {passed}.",
    "would_have": "have {loads}",
    "busy": "{busy:minutes} of visits and travel (the limit is {limit:minutes})",
    "walk": "{walk:distance} on foot (the limit is {limit:distance})",
    "would_end": "end at {end:clock} (its `end_time` is {limit:clock})",
    "little_left": "It takes {visit:length}, and at most {left:length} is left of the limit on "
    "visits and travel ({limit:minutes} on day {day:day}).",
    "nothing_left": "It takes {visit:length}, and nothing is left of the limit on visits and "
    "travel ({limit:minutes} on day {day:day}).",
    "meals_taken": "Every {meals:names} is taken, by {rivals}.",
    "no_gap.break": "Day {day:day} has the hours for it, but then no gap for {names:any_name}.",
    "no_gap": "The other stops leave no gap for a visit of {visit}.",
    "no_gap.booked": "The other stops, with {booked} booked, leave no gap for a visit of {visit}.",
    "margins": "Each booking needs {margin:length} to spare.",
    "tried": "Tried on day {day:day}, {fault}",
    "rides_take": "Day {day:day} lasts {hours:length}, and the rides take {rides:minutes}.",
    "last_ride_gone": "On day {day:day} it would be over at {at:clock}, after the last departures.",
    "day_hours": "Day {day:day} runs from {start:clock} to {end:clock}.",
    "hours": "The place is open {spans}.",
    "hours.none": "The place is closed all that time.",
    "entry": "Its last entry is at {times:all_clocks}.",
    "entry.none": "Its last entry is earlier.",
    "light": "It is light {spans}.",
    "light.none": "It is dark all that time.",
    "sunset": "The sun sets at {at:clock}.",
    "sunset.none": "The sun does not set then.",
    "meal_hours": "{name:name} is from {start:clock} to {end:clock}.",
    "meal_hours.open": "{name:name} is from {start:clock} on.",
    "clocks.ahead": "The clocks there are {shift:length} ahead of those where day {day:day} "
    "starts, so {shift:length} is lost on the way.",
    "clocks.behind": "The clocks there are {shift:length} behind those where day {day:day} "
    "starts, so {shift:length} is gained on the way.",
    "hotel_clocks.ahead": "The clocks there are {shift:length} ahead of the first hotel's, which "
    "set the day's hours.",
    "hotel_clocks.behind": "The clocks there are {shift:length} behind the first hotel's, which "
    "set the day's hours.",
}

_PHRASES = {
    "on_day": "Day {day:day}: {fault}",
    "of_place": "{place}: {cause}",
    "it": "it",
    "span": "from {start:clock} to {end:clock}",
    "visit": "{seconds:length}{booking}",
    "visit.demanding": "{seconds:length} {demands}",
    "booking": "{day}{at}",
    "booking.day": " on day {day:day}",
    "booking.at": " at {at:clock}",
    "a_day": " a day",
    "within.day": "the day's hours",
    "within.both": "both its opening hours and the day's hours",
    "rides": "rides there",
    "rides.hotels": "rides from this plan's hotels",
    "rule.hours": "within its hours",
    "rule.at": "at {at:clock}",
    "rule.on_days": "on {days:days}",
    "rule.last_entry": "begun by its last entry",
    "rule.entry_times": "begun at {times:clocks}",
    "rule.many_entry_times": "begun at one of its entry times",
    "rule.when": "{when:when}",
    "rule.meal": "taken as {meals:names}",
    "any_hotel": "the nearest of the hotels",
}

_ADVICE = {
    "walk_less": "Raise `max_walk_km`, or lower `travel.walk_under_minutes`.",
    "walk_less.foot": "Ride there, with another `travel.mode`, or raise `max_walk_km`.",
    "walk_less.transit": "Walks to and from stops count too. Raise `max_walk_km`.",
    "after_midnight": "For the night after that day, write {at:clock}.",
    "go_after_dark": 'Its tags say that it is outdoors: give it `"when": "24/7"` to go after dark.',
    "start_earlier": "Give the day an earlier `start_time`.",
    "widen_break": "Widen the break's window.",
    "widen_break.ride": "Widen the break's window, or let it be `inside` a ride of 2 h or more.",
    "be_the_meal": 'If this visit is that break, give it `"meal": {name:name}`.',
    "move_break": "Widen that break's `from` and `to`, or give the day `breaks` without it.",
    "forbid_late": 'Set `late_return` to "forbid" to be back in time.',
    "lengthen_day": 'Give it longer hours, or set its `late_return` to "penalize".',
}

_NOTICES = {
    "rule_broken": "{fault}",
    "initial_routes_invalid": "`initial_routes` break the rules, so the search started from what "
    "fits of them. {fault}",
    "late_return.allowed": "Day {day:day} ends {late:minutes} late: {fault}",
    "pace_exceeded": "Day {day:day} goes beyond the {pace} pace: {passed}.",
    "pace_exceeded.for": "Day {day:day} goes beyond the {pace} pace for {causes}: {passed}.",
    "break_missed": "Day {day:day} has no time for {name:name} between {start:clock} and "
    "{end:clock}, because of {causes}.",
    "for.stops": "its stops",
    "for.transfer": "its transfer",
    "for.ride": "the ride to its end",
    "for.must_visits": "its {count} must-visits",
    "soft.busy": "{busy:minutes} of visits and travel instead of {limit:minutes}",
    "soft.walk": "{walk:distance} on foot instead of {limit:distance}",
    "soft.margin": "{spare:length} to spare before the booking at {at:clock} instead of "
    "{margin:length}",
    "much_too_far": "The walking limit alone keeps out {count} of the {total:places}.",
    "long_rides": "Getting there and back takes longer than the visits on {days:days}: "
    "{rides:all_minutes}. To sleep nearer, give `hotels` along the way and {higher}"
    "`max_hotel_changes`.",
    "long_rides.booked": "The travel on {days:days} takes {rides:all_minutes}. Check that a ride "
    "is not missing, and that each stop is on a day in its own town.",
    "higher": "a higher ",
}

_CONFLICTS = {
    "invalid_plan": "No valid plan was found. {fault}",
    "transfer_impossible": "No valid plan was found. {fault}",
    "must_visit_conflict": "No plan was found with every must-visit:",
    "group_conflict": "No plan was found with {count:places} of {group:name}{day}:",
    "on_other_days": "other days have {places}.",
    "too_dear": "{places} cost {cost:money}, more than the budget of {limit:money}.",
    "rivals": "there is no room for {places} together with {rivals}.",
    "lacks": "it lacks {places}.",
    "follows": "{place} must come after {earlier}.",
    "group_min": "The `min` of {group:name} is {limit}{per}.",
    "hotel_changes": "`max_hotel_changes` is {limit}.",
    "no_departures": "No departures were found that make it possible.",
    "transfer": "The ride from {origin} to {end} takes {ride:length}.",
    "transfer.no_way": "There is no way from {origin} to {end} on this day.",
    "transfer.too_long": "The ride from {origin} to {end} takes {ride:length}, so with any breaks "
    "this day cannot end by {limit:clock}.",
    "cannot_visit": "{place} must be visited, but cannot be ({reason}).",
    "cannot_visit.earlier": "{follower} must be visited after {place}, which cannot be visited "
    "({reason}).",
    "cannot_keep_order": "Day {day:day} cannot be done in this order. {fault}",
    "cannot_keep_rides": "Day {day:day} cannot be done even with no sights. {fault}",
    "too_few": "{group:name} needs {needed:visits}, but {count:only} of its places can be visited.",
    "too_few.on_day": "{group:name} needs {needed:visits} a day, but {count:only} of its places "
    "can be visited on day {day:day}, by their hours and rules.",
}

SENTENCES = VIOLATIONS | REASONS | _CAUSES | _PHRASES | _ADVICE | _NOTICES | _CONFLICTS
