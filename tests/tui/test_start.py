"""Screens are loaded at their first use, so a misspelt one would show only then."""

import ast
import inspect
import subprocess
import sys

from fieldlog.tui import menu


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
