"""A production market's first hour, on real processes. Then all that they wrote is searched for its secrets."""

import json
import re
import socket
from base64 import b32decode
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from types import SimpleNamespace
from urllib.parse import urlencode

from django_otp.oath import totp
from redis import Redis

from mms.sandbox import servers
from tests.commands.running import eventually, free_port, get, mms, refusal_of, started
from tests.commands.test_production import KEY, PASSWORD, init, rows
from tests.operating import mailbox
from tests.operating.test_metrics import TOKEN, samples
from tests.pages import submit

HOST, SITE = "market.example", "https://market.example"
DATABASE_PASSWORD, REDIS_PASSWORD = "planted-database-word", "planted-redis-word"
NEW_PASSWORD, MISTYPED, SEARCHED = "bambaşka bir parola", "planted-as-a-name", "planted-in-a-query"
QUOTE_THE_ROW = """
    CREATE FUNCTION quote_row() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'Row: %', NEW; END $$;
    CREATE TRIGGER quoting BEFORE INSERT ON core_tokenterms FOR EACH ROW EXECUTE FUNCTION quote_row();
    CREATE TRIGGER quoting BEFORE UPDATE ON core_mail FOR EACH ROW EXECUTE FUNCTION quote_row()"""
ONE_MORE_MAIL = """
    INSERT INTO core_mail (written_at, due_at, address, subject, body, status, attempts, error)
    VALUES (now(), now(), 'a@ornek.example', 'A subject', 'planted-in-a-mail', 'waiting', 0, '')"""
SHUT_THE_DATABASE = """
    ALTER DATABASE postgres ALLOW_CONNECTIONS false; COMMIT;
    SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = 'postgres'"""


class Browser:
    """A browser behind the proxy, as far as `submit` needs one."""

    def __init__(self, port, language="en"):
        self._port, self._language, self._cookies, self.cookies_seen = port, language, SimpleCookie(), set()

    def get(self, path, body=None, **more):
        headers = {"Host": HOST, "Origin": SITE, "X-Forwarded-Proto": "https", "Accept-Language": self._language}
        headers["Cookie"] = "; ".join(f"{name}={cookie.coded_value}" for name, cookie in self._cookies.items())
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        with closing(HTTPConnection("127.0.0.1", self._port, timeout=120)) as connection:
            connection.request("GET" if body is None else "POST", path, body, headers | more)
            response = connection.getresponse()
            text = response.read().decode()
        for cookie in response.headers.get_all("Set-Cookie", ()):
            self._cookies.load(cookie)
        self.cookies_seen |= {cookie.value for cookie in self._cookies.values() if cookie.value}
        if response.status in (301, 302):
            return self.get(response.headers["Location"])
        return SimpleNamespace(path=path, status=response.status, text=text, headers=response.headers)

    def post(self, path, values, follow):
        return self.get(path, urlencode(values, doseq=True))


def shown_once(page):
    return re.search(r'<pre class="secret"[^>]*>(.*?)</pre>', page.text, re.S)[1].split()


def sign_in_for_the_first_time(operator):
    set_up = submit(operator, "/sign-in/", "Sign in", username="operator", password=PASSWORD)
    assert set_up.path == "/second-factor/"
    (key,) = shown_once(set_up)
    codes = shown_once(submit(operator, set_up.path, "Turn on", code=f"{totp(b32decode(key)):06}", password=PASSWORD))
    assert operator.get("/register/users/").path == "/register/users/"
    return key, *codes


def reset_the_password_in_turkish(visitor, box):
    submit(visitor, "/password/forgotten/", "Bağlantı gönder", email="operator@ornek.example")
    subject = "MMS parolanızı sıfırlayın"
    (letter,) = eventually(lambda: [letter for letter in box.letters if letter["Subject"] == subject])
    assert "60 dakika içinde" in letter.get_content()
    return re.search(rf"{SITE}(\S+)", letter.get_content())[1]


def test_an_operator_goes_live_and_no_log_holds_a_secret(tmp_path):
    with servers.embedded() as own, mailbox.receiving(tmp_path) as box, ExitStack() as stack:
        own.start_throwaway()
        redis = Redis.from_url(own.redis.url)
        redis.config_set("requirepass", REDIS_PASSWORD)
        market = {
            "DATABASE_URL": own.postgres.url.replace("@", f":{DATABASE_PASSWORD}@"),
            "REDIS_URL": own.redis.url.replace("://", f"://:{REDIS_PASSWORD}@"),
            "MMS_SECRET_KEY": KEY,
            "MMS_ALLOWED_HOSTS": HOST,
            "MMS_SITE_URL": SITE,
            "MMS_METRICS_TOKEN": TOKEN,
            "MMS_SMTP_HOST": "127.0.0.1",
            "MMS_SMTP_PORT": str(box.port),
            "SSL_CERT_FILE": str(box.certificate),
            "MMS_SMTP_USER": mailbox.USER,
            "MMS_SMTP_PASSWORD": mailbox.PASSWORD,
            "MMS_LOG_LEVEL": "debug",
        }
        opened = mms(*init(), "--email", "operator@ornek.example", stdin=PASSWORD, **market)
        assert "second factor" in opened.stdout, opened
        port = free_port()
        assert "not at work" in refusal_of("probe", "web", "--port", port)
        commands = [("serve", "--port", port), ("worker", "--queue", "gates"), ("worker", "--queue", "slow")]
        web, _, slow = running = [
            stack.enter_context(started(tmp_path, *command, "--processes", 1, **market)) for command in commands
        ]
        running.append(stack.enter_context(started(tmp_path, "beat", **market)))
        assert web.wait_for(lambda: get(port, "/healthz")).status == 200

        operator, visitor = Browser(port), Browser(port)
        second_factor = sign_in_for_the_first_time(operator)
        (token,) = shown_once(submit(operator, "/tokens/", "Create a token", name="A robot"))
        me = visitor.get("/api/v1/me/", Authorization=f"Token {token}")
        assert "includeSubDomains" in me.headers["Strict-Transport-Security"]
        link = reset_the_password_in_turkish(Browser(port, "tr"), box)
        secret = link.split("/")[-2]
        for service in (["web", "--port", port], ["slow"], ["beat"]):
            assert mms("probe", *service, **market).stdout == "ok\n"

        # Secrets in every place that a request has, in requests that are served, refused and not understood.
        for path in (
            link,
            link[:-1],
            f"{link}x/",
            f"/invitation/{MISTYPED}/",
            f"/apply/{MISTYPED}/",
            f"/?q={SEARCHED}",
        ):
            visitor.get(path)
        assert visitor.get(f"/invitation/{MISTYPED}/", "no=form").status == 403
        visitor.get(f"/cas/v1/tickets/{MISTYPED}", "service=x")
        submit(visitor, "/sign-in/", "Sign in", username=MISTYPED, password=NEW_PASSWORD)
        for broken in (f"GET /invitation/{MISTYPED}/\r\n\r\n", f"GET / HTTP/1.1\r\nToken {MISTYPED}\r\n\r\n"):
            with socket.create_connection(("127.0.0.1", port)) as client:
                client.sendall(broken.encode())
                assert b" 400 " in client.recv(100)

        # Errors that quote a row, in the web server and in a worker.
        rows(market, QUOTE_THE_ROW)
        assert submit(operator, "/tokens/", "Create a token", name="planted-in-a-row").status == 500
        rows(market, ONE_MORE_MAIL)
        slow.wait_for(lambda: "RaiseException" in slow.output)

        submit(visitor, link, "Save", new_password=NEW_PASSWORD, repeated=NEW_PASSWORD)
        asked = submit(visitor, "/sign-in/", "Sign in", username="operator", password=NEW_PASSWORD)
        assert submit(visitor, asked.path, "Sign in", code=second_factor[1]).path == "/"

        redis.shutdown(nosave=True)
        assert [get(port, path).status for path in ("/livez", "/readyz", "/healthz")] == [200, 200, 503]
        slow.wait_for(lambda: "Cannot connect to redis" in slow.output)
        rows({"DATABASE_URL": own.postgres.url.removesuffix("postgres") + "template1"}, SHUT_THE_DATABASE)
        assert [get(port, path).status for path in ("/livez", "/readyz", "/healthz")] == [200, 503, 503]
        scraped = samples(get(port, "/metrics", Authorization=f"Bearer {TOKEN}").body)
        assert scraped == {("mms_postgres_up",): 0, ("mms_redis_up",): 0}
        assert visitor.get(link).status >= 500
        for each in running[1:]:
            each.process.kill()

    written = opened.stderr + "".join(each.output for each in running)
    planted = [KEY, TOKEN, PASSWORD, NEW_PASSWORD, token, secret, *second_factor, "planted", "operator@ornek.example"]
    entries = [json.loads(line) for line in written.splitlines()]
    readable = json.dumps(entries, ensure_ascii=False)
    assert [each for each in (*planted, *operator.cookies_seen, *visitor.cookies_seen) if each in readable] == []

    (served,) = (entry for entry in entries if entry.get("request_id") == me.headers["X-Request-ID"])
    assert served.items() >= {"user": "operator", "route": "/api/v1/me/", "method": "GET", "status": 200}.items()
    assert served["duration_ms"] >= 0
    assert any(entry.get("route") == "/password/reset/<id:user_id>/<str:secret>/" for entry in entries)
    failed = next(entry for entry in entries if entry.get("route") == "/tokens/" and "traceback" in entry)
    assert (failed["user"], failed["error"]) == ("operator", "psycopg.errors.RaiseException: P0001")
    assert {"gunicorn.error", "celery.app.trace", "django.security.csrf"} <= {entry["logger"] for entry in entries}
