"""LandXML 1.1 and 1.2. Its alignments are read, and a warning names whatever else it holds."""

from xml.etree.ElementTree import Element

from fieldlog.errors import InputError
from fieldlog.formats.feet import FOOT_ASSUMED, chosen_foot
from fieldlog.formats.landxml_alignments import read_alignments
from fieldlog.formats.parsed import Parsed, ReadOptions
from fieldlog.formats.source import Source
from fieldlog.formats.xml_source import line_of, load_xml, located, root_name
from fieldlog.geodesy.lengths import METRES_PER, LengthUnit
from fieldlog.geodesy.units import LENGTH_NAMES

_UNITS: dict[str, LengthUnit] = {"meter": "m", "foot": "ft", "feet": "ft", "ussurveyfoot": "usft"}
_NO_LOSS = ("Units", "Project", "Application", "FeatureDictionary", "Feature", "Alignments")
_PARTS = {"CgPoints": "points", "Survey": "survey", "Surfaces": "surfaces", "Parcels": "parcels"}


def is_landxml(source: Source) -> bool:
    return root_name(source) == "LandXML"


def read_landxml(source: Source, options: ReadOptions) -> Parsed:
    root = load_xml(source)
    if root.tag != "LandXML":
        raise source.refusal(line_of(root), "This is not LandXML.", "Leave --format out.")
    others = ", ".join(_passed_over(root))
    if root.find("Alignments/Alignment") is None:
        raise InputError(
            f"{source.name} holds no alignment{f', only {others}' if others else ''}.",
            "Only alignments are read from LandXML. Export points as CSV, and import that.",
        )
    system = root.find("Units/*")
    stated = {} if system is None else system.attrib
    with located(source, root if system is None else system):
        unit, warnings = _unit(stated.get("linearUnit"), options)
        heights, doubts = _unit(stated.get("elevationUnit", stated.get("linearUnit")), options)
    if unit != "m" and heights != "m":
        heights, doubts = unit, []  # An elevationUnit cannot say which foot it means.
    alignments, notes = read_alignments(root, source, METRES_PER[unit], METRES_PER[heights])
    warnings = list(dict.fromkeys(warnings + doubts + notes))
    if others:
        warnings.append(f"Only alignments were read. Passed over: {others}.")
    return Parsed("landxml", list(alignments), warnings, f"{LENGTH_NAMES[unit]}; north first")


def _unit(stated: str | None, options: ReadOptions) -> tuple[LengthUnit, list[str]]:
    if stated is None:
        if options.lengths is None:
            raise InputError("The file does not state its unit of length.", "Give --lengths.")
        return options.lengths, []
    if (unit := _UNITS.get(stated.lower())) is None:
        raise InputError(f"The unit '{stated}' is not supported.", "Export it in metres or feet.")
    if unit != "ft":
        return unit, []
    foot = chosen_foot(options)
    return (foot, []) if foot else ("ft", [FOOT_ASSUMED])


def _passed_over(root: Element) -> list[str]:
    tags = (part.tag for part in root if len(part) and part.tag not in _NO_LOSS)
    return [_PARTS.get(tag, f"<{tag}>") for tag in dict.fromkeys(tags)]
