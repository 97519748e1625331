"""The children and attributes of gama-local's elements, or a refusal that shows the element."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from fieldlog.errors import InputError


def children(parent: Element, *allowed: str) -> Iterator[tuple[str, Element]]:
    for element in parent:
        if (tag := element.tag.rpartition("}")[2]) not in allowed:
            raise InputError(
                f"The element <{tag}> is not supported in <{parent.tag.rpartition('}')[2]}>.",
                "Take it out: only uncorrelated angles, distances and height differences are read.",
            )
        yield tag, element


def choice(element: Element, name: str, choices: tuple[str, ...]) -> str:
    """The first choice is the default."""
    if (chosen := element.get(name, choices[0]).strip()) not in choices:
        raise InputError(f'{name}="{chosen}" is not known.', f"Give one of {', '.join(choices)}.")
    return chosen


def text_of(element: Element, name: str) -> str:
    if not (text := element.get(name, "").strip()):
        raise InputError(f"{shown(element)} has no {name}.", "Add it.")
    return text


def number_of(element: Element, name: str, default: float | None = None) -> float:
    if default is not None and name not in element.attrib:
        return default
    return finite(text_of(element, name), element, name)


def finite(text: str, element: Element, name: str) -> float:
    try:
        if abs(number := float(text)) < 1e10:
            return number
    except ValueError:
        pass
    raise InputError(f"In {shown(element)}, {name} is not a usable number.", "Correct it.")


def shown(element: Element) -> str:
    attributes = "".join(f' {name}="{value.strip()[:40]}"' for name, value in element.items())
    return f"<{element.tag.rpartition('}')[2]}{attributes}>"
