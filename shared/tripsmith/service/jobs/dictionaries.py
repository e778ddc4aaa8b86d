"""Text that most results and trips repeat, as zlib's preset dictionaries.

They are part of the format: what is stored opens only with these very bytes. So leave them alone
when a result or a trip gains or loses a field, which costs only a few bytes.
"""

RESULT_WORDS = (
    b'{"title":null,"pace":null,"currency":null,"region":null,"attribution":null,"fitness":0.'
    b',"utilities":{"rating":0.,"cost":0.,"duration":0.,"places":0.,"place_penalty":0.'
    b',"time_penalty":1.0},"summary":{"requested":,"visited":,"most_that_fit":,"worth_share":0.'
    b',"days_used":,"cost":,"average_rating":4.,"duration_seconds":,"travel_seconds":'
    b',"wait_seconds":0,"late_seconds":0,"busy_seconds":,"walk_meters":0},"timezone":"'
    b'","travel_mode":"car","days":[{"day":1,"date":null,"weekday":"day","holiday":null,"from":'
    b'{"id":""},"to":{"id":""},"start":"08:00:00","latest_start":"08:00:00","end":"'
    b'","start_at":null,"end_at":null,"return_seconds":,"return_mode":"car","return_meters":null'
    b',"open_end":false,"busy_seconds":,"busy_limit_seconds":null,"walk_meters":0,"fitness":0.'
    b',"stops":[{"kind":"place","id":"","name":"","lat":,"lon":,"travel_seconds":'
    b',"travel_mode":"car","travel_meters":null,"arrive":"","start":"","end":"'
    b'","start_at":null,"end_at":null,"timezone":"","free_seconds":0,"during":null,"meal":null'
    b',"cost":0,"rating":4.,"booked":false,"suggested":false,"guessed":[],"tags":[]'
    b',"note":null,"url":null,"metadata":null}]}],"skipped":[{"id":"'
    b',"reason":"closed","message":"It is closed during the hours of every day of the trip."'
    b',"reason":"no_room","message":"No day of this plan has room left for it.","remedies":[]'
    b',"hotel_alternatives":[],"warnings":[{"code":"","message":"","ids":[]}],"solver":'
    b'{"algorithm":"acs-bso-plus","approach":"vrp","seed":0,"iterations":'
    b',"stopped_by":"time_limit","stopped_by":"converged","seconds":'
)

TRIP_WORDS = (
    b'{"places":[,"visit_seconds":3600,"opening_hours":"24/7","opening_hours":"Mo-Su 09:00-17:00"'
    b',"rating":4.5,"cost":0.0,"priority":1.0,"must_visit":false,"booked_day":null'
    b',"booked_at":null}],"ends":[}],"days":[{"origin":,"destination":,"start":28800,"end":72000'
    b',"may_return_late":true,"max_places":1000,"breaks":[]}],"known_seconds":null'
    b',"travel_mode":"car","start_date":null,"weekday":null,"timezone":"","country":null'
    b',"weights":{"rating":1.0,"cost":1.0,"duration":1.0},"coverage":"balanced","budget":null'
    b',"initial_routes":null,"solver":{"algorithm":"acs-bso-plus","approach":"vrp","seed":0'
    b',"parameters":{},"time_limit_seconds":null},"notices":[],"format":1'
    b',"shared_matrix":{"cells":[],"seconds":[]},"rows":['
) + b"".join(b"%d," % row for row in range(100))
