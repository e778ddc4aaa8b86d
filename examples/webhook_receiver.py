"""Receive Tripsmith's webhooks, and believe only those that are signed.

    python examples/webhook_receiver.py

It makes a secret and prints it, unless WEBHOOK_SECRET is set. With the same secret, elsewhere:

    python examples/polling_client.py examples/trip.json --webhook http://127.0.0.1:9000/
"""

import argparse
import base64
import os
import secrets
from typing import Any

from flask import Flask, request
from standardwebhooks import Webhook, WebhookVerificationError
from werkzeug.serving import make_server


def create_app(secret: str) -> Flask:
    app = Flask(__name__)
    verifier = Webhook(secret)
    handled: set[str] = set()  # A real receiver keeps these in its database.

    @app.post("/")
    def receive() -> tuple[str, int]:
        try:
            # The signature covers the raw bytes and a timestamp, so old messages fail too.
            event = verifier.verify(request.get_data(), dict(request.headers))
        except (WebhookVerificationError, ValueError):  # ValueError: a malformed signature
            return "The signature is wrong.", 401
        # Delivery is at least once, and a repeat has the same id.
        if request.headers["webhook-id"] not in handled:
            handle(event)
            handled.add(request.headers["webhook-id"])
        return "", 204

    return app


def handle(event: dict[str, Any]) -> None:
    job = event["data"]
    visited = job["result"]["summary"]["visited"] if job["result"] else 0
    print(f"{event['type']} {job['id']}: {visited} places", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--port", type=int, default=9000)
    port = parser.parse_args().port

    secret = os.environ.get("WEBHOOK_SECRET")
    if not secret:
        secret = "whsec_" + base64.b64encode(secrets.token_bytes(32)).decode()
        print(f"export WEBHOOK_SECRET={secret}")
    server = make_server("127.0.0.1", port, create_app(secret))
    print(f"Listening on http://127.0.0.1:{server.port}/", flush=True)
    server.serve_forever()


if __name__ == "__main__":
    main()
