"""Redis as a provider runs it: TLS, a user with the manual's rights, and no INFO or CONFIG."""

import re
from pathlib import Path

import trustme

from tests.support.stack import RedisServer, free_port

MANUAL = Path(__file__).parents[2] / "docs" / "operations" / "redis.md"


def manuals_acl():
    return re.search(r"```\nuser tripsmith (.*?)```", MANUAL.read_text("utf-8"), re.S)[1].split()


class ManagedRedis(RedisServer):
    """`connection` is the provider's own, with all rights, on another port."""

    def __init__(self, folder):
        authority, tls_port = trustme.CA(), free_port()
        authority.cert_pem.write_to_path(folder / "ca.pem")
        issued = authority.issue_cert("127.0.0.1")
        issued.private_key_and_cert_chain_pem.write_to_path(folder / "server.pem")
        super().__init__(
            folder,
            *("--tls-port", tls_port, "--tls-auth-clients", "no"),
            *("--tls-cert-file", "server.pem", "--tls-key-file", "server.pem"),
            *("--rename-command", "INFO", "", "--rename-command", "CONFIG", ""),
        )
        rules = [rule for rule in manuals_acl() if rule != "+info"]  # Redis knows no such command.
        self.connection.execute_command("ACL", "SETUSER", "tripsmith", *rules)
        self.untrusted_url = f"rediss://tripsmith:PASSWORD@127.0.0.1:{tls_port}/0"
        self.url = f"{self.untrusted_url}?ssl_ca_certs={folder / 'ca.pem'}"
