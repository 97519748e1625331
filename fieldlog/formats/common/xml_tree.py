"""Write XML from a tree and never as text, so that no name or code can become markup."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring


def add_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    element.text = text
    return element


def document(root: Element) -> bytes:
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
