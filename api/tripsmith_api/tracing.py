"""What helps to follow a request afterwards: its id, and the query parameters that were ignored."""

import logging
import re
import secrets
import time
from functools import cache
from urllib.parse import quote

from flask import Flask, Response, g, request
from flask_smorest import Api

from tripsmith.service.logs import set_log_fields

REQUEST_ID = "X-Request-Id"
IGNORED_PARAMETERS = "Tripsmith-Ignored-Parameters"

_USABLE_ID = re.compile(r"[\w.:=/+-]{1,128}", re.ASCII)
_MOST_NAMED = 10
_LONGEST_NAME = 40

log = logging.getLogger(__name__)


def trace_requests(app: Flask, api: Api) -> None:
    """Call it before adding other hooks, so that it sees a request first and its reply last."""

    @cache
    def documented(rule: str, method: str) -> frozenset[str] | None:
        path = re.sub(r"<(?:[^<>]*:)?(\w+)>", r"{\1}", rule)
        item = api.spec.to_dict()["paths"].get(path, {})
        if (operation := item.get("get" if method == "HEAD" else method.lower())) is None:
            return None
        parameters = [*item.get("parameters", []), *operation.get("parameters", [])]
        return frozenset(each["name"] for each in parameters if each.get("in") == "query")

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
        if request.query_string and (known := documented(rule, request.method)) is not None:
            unknown = [name for name in request.args if name and name not in known][:_MOST_NAMED]
            if unknown:
                names = (quote(name[:_LONGEST_NAME], safe="") for name in unknown)
                response.headers[IGNORED_PARAMETERS] = ", ".join(names)
        if log.isEnabledFor(logging.DEBUG):
            seconds = round(time.monotonic() - g.started_at, 4)
            facts = {"method": request.method, "route": rule, "status": response.status_code}
            log.debug("Request answered", extra=facts | {"seconds": seconds})
        return response

    app.teardown_request(lambda _: set_log_fields())
