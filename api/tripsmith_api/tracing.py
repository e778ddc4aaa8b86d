"""Each request's id, by which it can be followed through the logs."""

import logging
import re
import secrets
import time

from flask import Flask, Response, g, request

from tripsmith.service.logs import set_log_fields

REQUEST_ID = "X-Request-Id"

_USABLE_ID = re.compile(r"[\w.:=/+-]{1,128}", re.ASCII)

log = logging.getLogger(__name__)


def trace_requests(app: Flask) -> None:
    """Call it before adding other hooks, so that it sees a request first and its reply last."""

    @app.before_request
    def begin() -> None:
        offered = request.headers.get(REQUEST_ID, "")
        g.request_id = offered if _USABLE_ID.fullmatch(offered) else secrets.token_hex(8)
        g.started_at = time.monotonic()
        set_log_fields(request_id=g.request_id)

    @app.after_request
    def finish(response: Response) -> Response:
        response.headers[REQUEST_ID] = g.request_id
        # The rule and not the path, which may hold a shared link's token.
        rule = request.url_rule.rule if request.url_rule else ""
        if log.isEnabledFor(logging.DEBUG):
            seconds = round(time.monotonic() - g.started_at, 4)
            facts = {"method": request.method, "route": rule, "status": response.status_code}
            log.debug("Request answered", extra=facts | {"seconds": seconds})
        return response

    app.teardown_request(lambda _: set_log_fields())
