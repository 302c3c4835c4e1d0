"""What can be checked of the Dockerfile and the Compose file without a Docker engine."""

import argparse
import json
import re
import tomllib
from importlib import import_module
from pathlib import Path

import pytest
import yaml

from mms import cli
from mms.commands.worker import QUEUES
from tests.commands.running import mms
from tests.commands.test_production import KEY

ROOT = Path(__file__).parents[2]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
MANUAL = (ROOT / "docs/deployment.md").read_text(encoding="utf-8")
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
OURS = {name: service for name, service in SERVICES.items() if "build" in service}
SETTINGS = "".join(path.read_text() for path in (ROOT / "mms/settings").glob("*.py"))
VARIABLES = set(re.findall(r'environment\.\w+\(\s*"(\w+)"', SETTINGS))


def parsed(name, *options):
    parser = argparse.ArgumentParser()
    import_module(cli._OWN_COMMANDS[name]).add_arguments(parser)
    return parser.parse_args(options)


def instruction(name):
    return json.loads(re.search(rf"^{name} (.*)", DOCKERFILE, re.M)[1])


def test_the_image_serves_on_the_port_that_is_published_and_probed():
    assert instruction("ENTRYPOINT") == ["mms"]
    for command in (instruction("CMD"), OURS["web"]["command"]):
        options = parsed(*command)
        assert (options.host, options.port) == ("0.0.0.0", instruction("EXPOSE"))
    assert parsed(*OURS["web"]["healthcheck"]["test"][2:]).port == options.port
    assert re.fullmatch(rf"127\.0\.0\.1:.*:{options.port}", *OURS["web"]["ports"])


@pytest.mark.parametrize("name", OURS)
def test_each_service_runs_a_real_command_and_probes_itself(name):
    command, check = OURS[name]["command"], OURS[name]["healthcheck"]["test"]
    options = parsed(*command)
    assert check[:3] == ["CMD", "mms", "probe"]
    assert parsed(*check[2:]).service == getattr(options, "queue", name)


def test_each_queue_has_a_service_of_its_own():
    workers = [parsed(*service["command"]) for service in OURS.values() if service["command"][0] == "worker"]
    assert sorted(worker.queue for worker in workers) == sorted(QUEUES)


def test_compose_passes_on_every_setting_and_the_manual_explains_it():
    for service in OURS.values():
        assert set(service["environment"]) == VARIABLES - {"MMS_SANDBOX"}
    assert {name for name in VARIABLES if f"`{name}`" not in MANUAL} == set()


def test_the_manuals_env_file_gives_settings_that_pass_the_deployment_checks():
    env_file = re.search(r"cat > \.env <<END\n(.*?)END", MANUAL, re.S)[1]
    given = dict(line.split("=") for line in re.sub(r"\$\(openssl.*\)", KEY, env_file).splitlines())

    def fill(found):
        return given[found[1]] if found[2] == "?" else given.get(found[1], found[3])

    variables = {
        name: re.sub(r"\$\{(\w+):([-?])(.*?)\}", fill, text) for name, text in OURS["web"]["environment"].items()
    }
    assert variables["DATABASE_URL"] == f"postgresql://mms:{KEY}@postgres:5432/mms"
    # The checks need no server, and the names of Compose's network lead nowhere here.
    result = mms("check", "--deploy", "--fail-level", "WARNING", **variables | {"DATABASE_URL": "", "REDIS_URL": ""})
    assert result.returncode == 0, result.stderr


def test_the_manuals_commands_name_real_services_and_options():
    for names in re.findall(r"docker compose stop (.*)", MANUAL):
        assert set(names.split()) == set(OURS)
    service, *command = re.search(r"docker compose run --rm (\w+ init .*)", MANUAL)[1].split()
    assert (service in OURS, parsed(*command).operator) == (True, "operator")


def test_the_build_sees_all_that_the_wheel_needs_and_nothing_else():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    needed = {*project["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"], project["project"]["readme"]}
    rules = [line for line in (ROOT / ".dockerignore").read_text().splitlines() if not line.startswith("#")]
    assert rules[0] == "*"
    assert {rule[1:] for rule in rules if rule[0] == "!"} == needed | {"pyproject.toml", "constraints.txt", "LICENSE*"}
