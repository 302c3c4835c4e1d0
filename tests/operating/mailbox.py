"""A real SMTP server on loopback, which asks for STARTTLS and a password."""

import ssl
import subprocess
from contextlib import contextmanager
from email import message_from_bytes, policy

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.commands.running import free_port

USER, PASSWORD = "market", "planted-smtp-word"


class Mailbox:
    def __init__(self, certificate):
        self.certificate, self.port, self.letters, self.answer = certificate, free_port(), [], "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.answer.startswith("250"):
            self.letters.append(message_from_bytes(envelope.content, policy=policy.default))
        return self.answer


@contextmanager
def receiving(folder):
    """A client trusts it with `SSL_CERT_FILE` set to its `certificate`."""
    key, mailbox = folder / "key.pem", Mailbox(folder / "certificate.pem")
    request = "openssl req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -subj /CN=mailbox"
    files = ["-keyout", key, "-out", mailbox.certificate]
    subprocess.run(
        [*request.split(), "-addext", "subjectAltName=IP:127.0.0.1", *files], check=True, capture_output=True
    )
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    tls.load_cert_chain(mailbox.certificate, key)

    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=tuple(given) == (USER.encode(), PASSWORD.encode()), handled=False)

    strict = {"tls_context": tls, "require_starttls": True, "auth_required": True, "authenticator": check}
    server = Controller(mailbox, "127.0.0.1", mailbox.port, ready_timeout=60, server_hostname="mailbox", **strict)
    server.start()
    try:
        yield mailbox
    finally:
        server.stop()
