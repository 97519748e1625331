"""The children of gama-local's elements, or a refusal that names one which is not supported."""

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
