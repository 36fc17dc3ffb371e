"""Released Python names, commands and flags may be added to, but not removed or changed."""

import pytest

from tests.release import interface
from tests.release.releases import RELEASES

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.version)


@every_release
def test_the_python_names_stand(release):
    lines = []
    for name, released in release.load("names").items():
        try:
            today = interface.describe(interface.resolve(name))
        except (AttributeError, ImportError) as error:
            lines.append(f"{name} is gone: {error}")
        else:
            lines += [f"{name}: {fault}" for fault in interface.broken_name(released, today)]
    assert not lines, "\n".join(lines)


@every_release
def test_the_commands_stand(release):
    today, lines = interface.commands(), []
    for name, released in release.load("commands").items():
        found = interface.broken_command(released, today[name]) if name in today else ["is gone"]
        lines += [f"{name}: {fault}" for fault in found]
    assert not lines, "\n".join(lines)
