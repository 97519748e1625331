"""Screens are loaded at their first use, so a misspelt one would show only then."""

import ast
import inspect
import subprocess
import sys

from fieldlog.tui import menu
from tests.tui.keyboard import at_the_keyboard, sync


def test_every_screen_that_the_menu_names_exists_and_takes_its_options():
    calls = [
        node
        for node in ast.walk(ast.parse(inspect.getsource(menu)))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "_lazy"
    ]
    assert len(calls) > 50
    for call in calls:
        found = menu.Lazy(*(argument.value for argument in call.args), {}).load()
        inspect.signature(found).bind("home", **{option.arg: "" for option in call.keywords})


def test_the_home_screen_loads_no_heavy_library():
    code = "import sys, fieldlog.cli.screens, fieldlog.tui.app; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "textual" in loaded
    assert not {"numpy", "scipy", "pyproj", "erfa", "jinja2", "ezdxf"} & set(loaded)


@sync
async def test_a_damaged_job_is_refused_and_salvaged_from_the_first_screen(worked):
    worked.write_bytes(worked.read_bytes()[: worked.stat().st_size // 2])
    async with at_the_keyboard() as operator:
        await operator.press("o")
        await operator.answer(worked.name)
        await operator.sees("damaged", "S on the first screen")
        await operator.press("s")
        await operator.answer(worked.name, "rescued")
        await operator.sees("entries were salvaged")
        await operator.press("enter")
        assert operator.app.app_state.field.job.path.name == "rescued.fieldlog"
        assert operator.results.points["1"].is_measured
